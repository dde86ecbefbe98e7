import fc from 'fast-check';
import { expect, test } from 'vitest';
import { letterSongs, openPlayer } from '../support/player.ts';

const MOVES = ['j', 'k', 'jjj', 'G', 'gg', ' ', 'v', 'ga', '~'];
const EDITS = ['d', 'd', 'y', 'P', 'P', 'J', 'K', 'JJ', 'M', 'D', 'Z', '.', 'a', 'e', 'u', 'u', 'U'];
const LINES = [
  'sort -title',
  'reverse',
  'dedupe',
  'crop',
  'priority 5',
  'range 1 9',
  'add B.flac',
  'shuffle albums',
];
const OTHERS = [
  'add C.flac',
  'addid D.flac 0',
  'delete 0',
  'delete 1:7',
  'move 0 2',
  'swap 1 3',
  'shuffle',
  'clear',
  'prio 3 1',
];

const key = fc
  .constantFrom(...MOVES, ...EDITS, ...LINES.map((line) => `:${line}<Enter>`))
  .map((keys) => ({ keys }));
const other = fc.constantFrom(...OTHERS).map((line) => ({ line }));
const pause = fc.constant({ pause: true });

async function arena(lag: number) {
  const t = await openPlayer({ songs: letterSongs(9), lag });
  const server = async () =>
    (await t.mpd.send('playlistinfo')).filter((line) => /^(file|Prio|Range)/.test(line));
  const screen = () =>
    t.context.queue.rows.flatMap(({ track, range, priority }) => [
      `file: ${track.file}`,
      ...(range ? [`Range: ${range.start}.000-${range.end}.000`] : []),
      ...(priority ? [`Prio: ${priority}`] : []),
    ]);
  const play = async (steps) => {
    for (const step of steps) {
      if (step.keys) await t.send(step.keys);
      else if (step.line) await t.mpd.send(step.line).catch(() => 'out of range');
      else await t.mpd.send('ping');
    }
  };
  return { t, server, screen, play };
}

test.each([0, 20])(
  'alone, with %i ms of lag, MPD ends with what the screen showed and undo returns to the start',
  async (lag) => {
    const { t, server, screen, play } = await arena(lag);
    const start = await server();
    const property = fc.asyncProperty(
      fc.array(fc.oneof({ arbitrary: key, weight: 4 }, pause), { minLength: 10, maxLength: 30 }),
      async (steps) => {
        await play(steps);
        await t.settled();
        expect(await server()).toEqual(screen());
        expect(t.rows().join('')).toBe(await t.serverLetters());
        await t.press('u'.repeat(40));
        expect(await server()).toEqual(start);
      },
    );
    await fc.assert(property, { seed: 20261220 + lag, numRuns: lag ? 8 : 25, endOnFailure: true });
  },
  180_000,
);

test.each([0, 20])(
  'beside a second client, with %i ms of lag, the screen equals the server once settled',
  async (lag) => {
    const { t, server, screen, play } = await arena(lag);
    const property = fc.asyncProperty(
      fc.array(fc.oneof({ arbitrary: key, weight: 2 }, other), { minLength: 10, maxLength: 30 }),
      async (steps) => {
        await t.other('clear', 'findadd "(file != \\"\\")"');
        await play(steps);
        await t.settled();
        expect(screen()).toEqual(await server());
        expect(t.rows().join('')).toBe(await t.serverLetters());
      },
    );
    await fc.assert(property, { seed: 1220 + lag, numRuns: lag ? 8 : 25, endOnFailure: true });
  },
  180_000,
);
