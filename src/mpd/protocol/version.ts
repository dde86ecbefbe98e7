const ranks = new Map<string, number>();

function rank(version: string): number {
  let value = ranks.get(version);
  if (value === undefined) {
    const [major = 0, minor = 0, patch = 0] = version
      .split('.')
      .map((part) => Number.parseInt(part, 10) || 0);
    value = major * 1e8 + minor * 1e4 + patch;
    ranks.set(version, value);
  }
  return value;
}

export function isAtLeast(version: string, wanted: string): boolean {
  return rank(version) >= rank(wanted);
}

/** The highest of these versions, which a command needs if each of its parts needs one of them. */
export function newest(...versions: (string | false | undefined)[]): string | undefined {
  let found: string | undefined;
  for (const version of versions) {
    if (version && (!found || isAtLeast(version, found))) found = version;
  }
  return found;
}
