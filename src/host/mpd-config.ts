type Value = string | number;

/** The contents of an mpd.conf. A list repeats its key, and an object is a block. */
export type MpdSettings = Record<string, Value | Value[] | Record<string, Value>[] | undefined>;

export function formatMpdConfig(settings: MpdSettings): string {
  return Object.entries(settings)
    .flatMap(([key, values]) =>
      [values ?? []]
        .flat()
        .map((value) =>
          typeof value === 'object' ? `${key} {\n${formatMpdConfig(value)}}\n` : `${key} ${quote(value)}\n`,
        ),
    )
    .join('');
}

function quote(value: Value): string {
  const text = String(value);
  if (/[\n\0]/.test(text)) {
    throw new Error(`MPD cannot be given a path or setting with a line break in it: ${JSON.stringify(text)}`);
  }
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
