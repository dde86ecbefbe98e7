import { Entry, takerByFile } from './entry.ts';
import { markArrival } from './identity.ts';
import { uriWithName, withoutPassword } from './stations.ts';
import { bareTrack } from './track.ts';

/** Whether the listing holds just these entries. MPD may spell those in `respelt` in a way of its own. */
export function lists(
  files: readonly string[],
  entries: readonly Entry[],
  respelt?: ReadonlySet<Entry>,
): boolean {
  return (
    files.length === entries.length &&
    entries.every(
      (entry, index) =>
        entry.track.file === files[index] || respelt?.has(entry) || uriWithName(entry) === files[index],
    )
  );
}

export function addedIn(to: readonly Entry[], from: readonly Entry[] = []): Set<Entry> {
  const old = new Set(from);
  return new Set(to.filter((entry) => !old.has(entry)));
}

/** Where a song is listed less often than it might be, the copies that a write may have removed or not added go. */
function likelyEntries(
  files: readonly string[],
  known: readonly Entry[],
  intended: readonly Entry[],
): Entry[] {
  const [added, removed] = [addedIn(intended, known), addedIn(known, intended)];
  const candidates = [...known, ...added];
  const spare = new Map<string, number>();
  for (const { track } of candidates) spare.set(track.file, (spare.get(track.file) ?? 0) + 1);
  for (const file of files) spare.set(file, (spare.get(file) ?? 0) - 1);
  const unlikely = new Set<Entry>();
  for (const entry of [...removed, ...added]) {
    const left = spare.get(entry.track.file) ?? 0;
    if (left <= 0 || entry.track.file !== withoutPassword(uriWithName(entry))) continue;
    spare.set(entry.track.file, left - 1);
    unlikely.add(entry);
  }
  return candidates.filter((entry) => !unlikely.has(entry));
}

/**
 * The entry for each line of a listing, so that marks and undo steps keep their songs. The playlist held
 * `known`, and a write that may have reached it was to make that `intended`.
 */
export function identify(
  files: readonly string[],
  known: readonly Entry[],
  intended: readonly Entry[] = known,
): readonly Entry[] {
  if (intended !== known && lists(files, known) && !lists(files, intended)) return known;
  if (lists(files, intended, intended === known ? undefined : addedIn(intended, known))) return intended;
  const candidates = likelyEntries(files, known, intended);
  const take = takerByFile(candidates);
  const spellings = new Map(
    candidates.map((entry) => [withoutPassword(uriWithName(entry)), entry.track.file]),
  );
  return files.map((file) => {
    const known = take(file) ?? take(spellings.get(file) ?? file);
    if (known) return known;
    const entry = Object.assign(new Entry(bareTrack(file)), { line: {} });
    markArrival(entry);
    return entry;
  });
}

/**
 * Lines that MPD has spoilt while it wrote `intended`, each with the song that it stood for. MPD appends to a
 * last line that has no newline, and moves a byte-order mark along with the first.
 */
export function spoiltLines(
  listed: readonly Entry[],
  known: readonly Entry[],
  intended: readonly Entry[],
): Map<Entry, Entry> {
  const strangers = [...addedIn(listed, [...known, ...intended])];
  const spoilt = new Map<Entry, Entry>();
  const note = (original: Entry | undefined, isSpoilt: (file: string, own: string) => boolean): void => {
    if (!original || listed.includes(original) || !intended.includes(original)) return;
    const line = strangers.find(({ track }) => isSpoilt(track.file, original.track.file));
    if (line) spoilt.set(line, original);
  };
  note(known[0], (file, own) => file === `\uFEFF${own}`);
  note(known.at(-1), (file, own) => file.startsWith(own));
  return spoilt;
}

/** MPD would write such a path as it is, and read it back as a comment or without its first spaces. */
export function isUnwritable({ track }: Entry): boolean {
  return /^[#\0- ]/.test(track.file);
}
