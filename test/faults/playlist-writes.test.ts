import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { entriesIn } from '../../src/model/entry.ts';
import { activeList } from '../../src/store/ui/browsers.ts';
import { type List, selection } from '../../src/store/ui/list.ts';
import { flacs, lines, openInside, WAYS } from '../support/playlists.ts';
import { reconnectAtOnce, recovered } from './recovery.ts';

type Inside = Awaited<ReturnType<typeof openInside>>;

async function atRest(t: Inside) {
  for (let pass = 0; pass < 2; pass++) {
    await recovered(t);
    await t.settled();
  }
}

describe("another client's edit between the reading and the writing", () => {
  test.each([
    ['missing songs are looked for', 'XBCD', /^listplaylistinfo /m, 'playlistadd mix K.flac 0', 'KXCD'],
    ['a new version is swapped in', 'ABCD', /^rename /m, 'playlistadd mix K.flac 0', 'KACD'],
    [
      'a song is deleted by position',
      'ABCX',
      /^playlistdelete "mix" "1:2"/m,
      'playlistadd mix K.flac 0',
      'KACX',
    ],
    [
      'a song is deleted by position from a shorter list',
      'ABXC',
      /^playlistdelete "mix" "1:2"/m,
      'playlistdelete mix 0',
      'XC',
    ],
  ])('is kept when %s', async (_, songs, request, theirs, result) => {
    const t = await openInside(lines(flacs(songs)));
    t.relay.overtake(request, () => t.mpd.send(theirs));
    await t.press('jd');
    expect([await t.listed(), t.folder()]).toEqual([flacs(result), ['mix.m3u']]);
  });

  test('is kept when the file is replaced, comments too', async () => {
    const t = await openInside(lines(flacs('AB')), { reachesPlaylists: true });
    t.relay.overtake(/^listplaylist "tacet-new/m, async () => appendFileSync(t.path, '# mine\nK.flac\n'));
    await t.press('d');
    expect(t.text()).toBe('B.flac\n# mine\nK.flac\n');
  });

  test('is kept though the link breaks at the swap', async () => {
    const t = await openInside(lines(flacs('AB')));
    t.relay.overtake(/^rename /m, () => t.mpd.send('playlistadd mix K.flac'));
    t.relay.cutOnRequest(/^rename /m, 'after');
    await t.send('d');
    await t.shows('Connected to');
    await atRest(t);
    expect([await t.listed(), t.folder()]).toEqual([flacs('BK'), ['mix.m3u']]);
  });
});

test('a last line that an append spoilt is put right though the reply was lost', async () => {
  const t = await openInside('A.flac\nB.flac');
  t.relay.cutOnRequest(/^playlistadd /m, 'after');
  await t.send('1G:add-to mix<Enter>');
  await t.shows('Connected to');
  await atRest(t);
  expect(await t.listed()).toEqual(flacs('AB'));
});

test('with a song listed twice, undo after a lost reply brings back the one that was cut', async () => {
  const t = await openInside(lines(flacs('ABA')));
  t.relay.cutOnRequest(/^rename /m, 'after');
  t.relay.overtake(/^listplaylist "tacet-old/m, () => t.mpd.send('playlistadd mix K.flac'));
  await t.send('d');
  await t.shows('Connected to');
  await atRest(t);
  await t.press('u');
  expect(await t.listed()).toEqual(flacs('ABAK'));
});

const MOVES = ['j', 'jj', 'k', 'G', 'gg', ' '];
const EDITS = [
  'd',
  'd',
  'J',
  'K',
  'yP',
  ':reverse<Enter>',
  ':dedupe<Enter>',
  ':add-to mix<Enter>',
  'u',
  'u',
  'U',
];
const REQUESTS = [
  'listplaylists',
  'listplaylist',
  'playlistadd',
  'playlistdelete',
  'playlistmove',
  'rename',
  'rm',
];
const THEIRS = 'L.flac';

const line = fc.constantFrom(
  ...flacs('ABCDAB'),
  './E.flac',
  ' F.flac ',
  'http://127.0.0.1:1/radio',
  '',
  '  ',
  '# note',
  ' # note',
);
const file = fc
  .record({
    start: fc.constantFrom('', '', '#EXTM3U\n', '\uFEFF#EXTM3U\n', '#EXTM3U\n#EXTINF:1,Title\n'),
    lines: fc.array(line, { minLength: 4, maxLength: 9 }),
    missing: fc.boolean(),
    newline: fc.constantFrom('\n', '\r\n'),
    ended: fc.boolean(),
  })
  .map(({ start, lines, missing, newline, ended }) => {
    const text = `${start}G.flac\n${missing ? 'X.flac\n' : ''}${lines.join('\n')}${ended ? '\n' : ''}`;
    return text.replaceAll('\n', newline);
  });
const action = fc.record({
  move: fc.constantFrom(...MOVES),
  edit: fc.constantFrom(...EDITS),
  cut: fc.option(fc.tuple(fc.constantFrom(...REQUESTS), fc.constantFrom('before', 'after')), { freq: 2 }),
  race: fc.option(fc.constantFrom(...REQUESTS), { freq: 2 }),
});

/** `TACET_MONKEY_SEEDS=100-150` gives this more seeds too. */
const [firstSeed = 1, lastSeed = firstSeed] = process.env.TACET_MONKEY_SEEDS?.split('-').map(Number) ?? [];

test.each(WAYS)(
  '%s, random edits under link cuts and beside a second client lose no song, and undo returns to the start',
  async (_, reachesPlaylists) => {
    const property = fc.asyncProperty(
      file,
      fc.array(action, { minLength: 4, maxLength: 8 }),
      async (text, actions) => {
        const t = await openInside(text, { reachesPlaylists });
        reconnectAtOnce(t);
        const start = await t.listed();
        const ours = async () => (await t.listed()).filter((each) => each !== THEIRS);
        const removed = new Set<string>();
        let theirs = 0;
        // Missing songs that MPD alone cannot put back are not given up; titles are.
        const answer = async () => {
          if (!t.asks()) return;
          await t.send(t.screen().includes('not in the library') ? 'n<Enter>' : 'y<Enter>');
          await atRest(t);
        };
        for (const { move, edit, cut, race } of actions) {
          await t.press(move);
          const list = activeList(t.context.store.getState()) as List;
          const chosen = entriesIn(selection(list)).map(({ track }) => track.file);
          // The other client's songs are left alone, so that each must still be there at the end.
          if (chosen.includes(THEIRS) || (theirs > 1 && edit.includes('dedupe'))) continue;
          if (cut) t.relay.cutOnRequest(new RegExp(`^${cut[0]}\\b`, 'm'), cut[1]);
          if (race && t.text().endsWith('\n'))
            t.relay.overtake(new RegExp(`^${race}\\b`, 'm'), async () => {
              await t.mpd.send(`playlistadd mix ${THEIRS}`);
              theirs++;
            });
          const listing = await ours();
          await t.send(edit);
          await atRest(t);
          await answer();
          t.relay.cutOnRequest('never', 'before');
          t.relay.overtake('never', async () => undefined);
          await atRest(t);
          const after = await ours();
          if (edit === 'd') for (const each of chosen) removed.add(each);
          if (!/^[uU]$/.test(edit))
            expect(after, edit).toEqual(
              expect.arrayContaining(listing.filter((each) => edit !== 'd' || !chosen.includes(each))),
            );
          expect(after, edit).toEqual(expect.arrayContaining(start.filter((each) => !removed.has(each))));
          expect(t.context.playlists.named('mix').rows.map(({ track }) => track.file)).toEqual(
            await t.listed(),
          );
        }
        for (let tries = 0; t.context.writes.latest && tries < 20; tries++) {
          await t.press('u');
          await answer();
        }
        expect(await ours()).toEqual(start);
        expect((await t.listed()).length - start.length).toBe(theirs);
        expect(t.folder()).toEqual(['mix.m3u']);
        await t.player.close();
        await t.mpd.stop();
      },
    );
    for (let seed = firstSeed; seed <= lastSeed; seed++)
      await fc.assert(property, { seed, numRuns: 10, endOnFailure: true });
  },
  120_000 * (lastSeed - firstSeed + 1),
);
