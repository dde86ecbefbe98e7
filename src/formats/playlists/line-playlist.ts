import type { PlaylistItem } from './playlist-item.ts';

const PLS_ENTRY = /^(file|ref|title)\s*(\d+)\s*=(.*)$/is;

function unquoted(text: string): string {
  const quote = text[0];
  const isQuoted = (quote === '"' || quote === "'") && text.length > 1 && text.endsWith(quote);
  // In `"Heroes"/01 "Heroes"` the quotes belong to the name.
  return isQuoted && (quote === "'" || text.indexOf(quote, 1) === text.length - 1)
    ? text.slice(1, -1).trim()
    : text;
}

/** The title follows the first comma that is not inside a quoted attribute. */
function extendedTitle(line: string): string {
  let quoted = false;
  for (let index = 0; index < line.length; index++) {
    if (line[index] === '"') quoted = !quoted;
    else if (line[index] === ',' && !quoted) return line.slice(index + 1).trim();
  }
  return '';
}

function parseM3u(lines: readonly string[]): PlaylistItem[] {
  const items: PlaylistItem[] = [];
  let title = '';
  for (const [index, text] of lines.entries()) {
    if (/^#EXTINF:/i.test(text)) title = extendedTitle(text);
    const location = text.startsWith('#') ? '' : unquoted(text);
    if (!location) continue;
    items.push({ location, line: index + 1, ...(title && { title }) });
    title = '';
  }
  return items;
}

function parsePls(lines: readonly string[]): PlaylistItem[] {
  const entries: { number: number; part: number; location: string; line: number }[] = [];
  const titles = new Map<string, string>();
  // Files joined with `cat` have a heading each, and count from 1 again.
  let part = 0;
  for (const [index, text] of lines.entries()) {
    if (isPlsHeading(text)) part++;
    const [, key, number, value = ''] = PLS_ENTRY.exec(text) ?? [];
    const location = unquoted(value.trim());
    if (key?.toLowerCase() === 'title') titles.set(`${part} ${Number(number)}`, value.trim());
    else if (location) entries.push({ number: Number(number), part, location, line: index + 1 });
  }
  return entries
    .sort((one, other) => one.part - other.part || one.number - other.number)
    .map(({ number, part, location, line }) => {
      const title = titles.get(`${part} ${number}`);
      return { location, line, ...(title && { title }) };
    });
}

/** `[Reference]` heads the like of a pls from a Windows Media server. */
function isPlsHeading(line: string): boolean {
  return /^\[(playlist|reference)\]$/i.test(line);
}

/** Reads m3u or pls. The text decides which, since stations serve either under both names. */
export function parseLinePlaylist(text: string): PlaylistItem[] {
  // Ctrl-Z ends a DOS file. `trim` also takes the byte-order mark of a file that was appended.
  const lines = text.split('\n').map((line) => line.replaceAll('\x1a', '').trim());
  const isPls = lines.some((line) => isPlsHeading(line) || /^file\d+\s*=/i.test(line));
  return isPls ? parsePls(lines) : parseM3u(lines);
}
