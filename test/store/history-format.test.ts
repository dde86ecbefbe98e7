import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatHistory, parseHistory } from '../../src/formats/playlists/history-format.ts';
import { Entry } from '../../src/model/entry.ts';
import { bareTrack } from '../../src/model/track.ts';
import { LineHistory } from '../../src/store/history/line-history.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const SEEDED = { seed: 7, numRuns: 500 };
const piece = fc.oneof(
  fc.constantFrom('#', '#EXTINF:', '#TACET-RANGE:', '#TACET-PRIORITY:', '1', '.', '-', ',', ' ', '\n', '\r'),
  fc.string({ unit: 'binary', maxLength: 2 }),
);
const text = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(''));
const oneLine = text.map((any) => any.replace(/[\r\n]/g, '')).filter((line) => line.trim() !== '');
const kept = ({ track, priority, range }: Entry) => ({ file: track.file, priority, range });

test('any queue reads back with its files, priorities and ranges, whatever its titles hold', () => {
  const time = fc.nat(9_999_999).map((milliseconds) => milliseconds / 1000);
  const range = fc.option(fc.record({ start: time, end: time }, { requiredKeys: ['start'] }), {
    nil: undefined,
  });
  const entry = fc
    .tuple(oneLine, text, fc.nat(255), range)
    .map(([file, title, priority, span]) =>
      Object.assign(new Entry({ ...bareTrack(file), title }, span), { priority }),
    );
  const holds = (entries: Entry[]) =>
    void expect(parseHistory([...formatHistory(entries)].join('')).map(kept)).toEqual(entries.map(kept));
  fc.assert(fc.property(fc.array(entry), holds), SEEDED);
});

test('a damaged file gives only priorities and ranges that MPD would take', () => {
  const line = fc.tuple(
    fc.constantFrom('', '#TACET-RANGE:', '#TACET-PRIORITY:'),
    fc.string({ unit: fc.constantFrom('1', '9', '.', '-'), maxLength: 5 }),
  );
  const holds = (lines: string[][]) => {
    for (const { priority, range } of parseHistory(lines.map((parts) => parts.join('')).join('\n'))) {
      expect(priority >= 0 && priority <= 255).toBe(true);
      expect([range?.start, range?.end]).not.toContain(Number.NaN);
    }
  };
  fc.assert(fc.property(fc.array(line), holds), SEEDED);
});

test('typed lines read back in a later run, each once, the latest last', async () => {
  const holds = async (lines: string[]) => {
    const folder = temporaryFolder();
    const history = new LineHistory(folder);
    for (const line of [...lines, ...lines.slice(0, 1)]) await history.add(line);
    expect(new LineHistory(folder).lines).toEqual([...lines.slice(1), ...lines.slice(0, 1)]);
  };
  await fc.assert(fc.asyncProperty(fc.uniqueArray(oneLine, { maxLength: 4 }), holds), {
    ...SEEDED,
    numRuns: 20,
  });
});
