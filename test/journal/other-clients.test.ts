import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, shellWith } from '../cli/shell.ts';
import { field, letterSongs } from '../support/player.ts';
import { unevenSongs } from '../support/songs.ts';
import { files, type Machine, machine, randomFrom, scan } from './world.ts';

/** The shell reads each step from disk, and the player has it in memory. Both must do the same. */
const DRIVERS = {
  async shell(m: Machine) {
    return async (line: string) =>
      (
        await m.tacet(
          ...line
            .replace(/^([\d,]+) (.*)/, (_, rows, rest) => `${rest} --rows ${rows.replace(',', '-')}`)
            .split(' '),
        )
      ).stderr;
  },
  async player(m: Machine) {
    const t = await m.open();
    await t.resize(200, 24);
    return async (line: string) => {
      await expect.poll(() => t.context.store.getState().connection.phase).toBe('up');
      await t.settled();
      await t.press(`:${line}<Enter>`);
      return t.footer();
    };
  },
};

function moveFile({ mpd }: Machine, from: string, to: string) {
  renameSync(join(mpd.musicDirectory, from), join(mpd.musicDirectory, to));
}

describe.each(['shell', 'player'] as const)('in the %s', (driver) => {
  async function start(...options: Parameters<typeof machine>) {
    const m = await machine(...options);
    return { m, run: await DRIVERS[driver](m) };
  }

  test('a rating that another client has changed stays, and undo says so', async () => {
    const { m, run } = await start();
    await run('1,2 rate 3');
    await m.mpd.send('sticker set song A.flac rating 10');
    expect(await run('undo')).toContain('left 1 rating that something else has changed');
    expect(await m.ratings()).toBe('A=10');
    await run('redo');
    expect(await m.ratings()).toBe('A=10 B=6');
  });

  test.each([false, true])(
    "another client's copies of the songs that were added stay; restart: %s",
    async (restarts) => {
      const { m, run } = await start({ audio: true });
      await m.mpd.send('clear', 'add A.flac', 'add A.flac', 'add A.flac', 'add A.flac');
      await run('add C.flac');
      await run('add D.flac');
      // A removal this small is no step of its own in the player.
      await m.mpd.send('add B.flac', 'add D.flac', 'add C.flac', 'add E.flac', 'delete 4:6', 'play 5');
      if (restarts) await m.mpd.restart();
      for (const _ of 'CD') expect(await run('undo')).toContain('left 1 song');
      expect(await m.letters()).toBe('AAAABDCE');
      expect(await m.mpd.send('status')).toContain('state: play');
    },
  );

  test('songs that another client has put back are not doubled after a restart', async () => {
    const { m, run } = await start();
    await run('clear');
    await m.mpd.send('add F.flac', 'add B.flac', 'add A.flac');
    await m.mpd.restart();
    await run('undo');
    expect(await m.letters()).toBe('ABCDEF');
  });

  test('a place, an order and a priority that another client has changed stay', async () => {
    const { m, run } = await start();
    await run('2,3 priority 5');
    await run('reverse');
    await run('1 move 3');
    expect(await m.letters()).toBe('EDFCBA');
    await m.mpd.send('move 2 5', 'prio 9 3');
    expect(await run('undo')).toContain('left 1 song');
    expect(await run('undo')).toContain('left 1 song');
    expect(await m.letters()).toBe('ABCDEF');
    await run('undo');
    expect(field(await m.mpd.send('playlistinfo'), 'Prio')).toEqual(['9']);
  });

  test('tags are kept while their files are away, and are never put into another song', async () => {
    const { m, run } = await start({ audio: true });
    const albums = async () => field(await m.mpd.send('listallinfo'), 'Album').length;
    await run(driver === 'shell' ? 'untag album --where album:1' : '1,3 untag album');
    moveFile(m, 'A.flac', 'away.flac');
    moveFile(m, 'B.flac', 'A.flac');
    await m.mpd.send('rescan');
    await scan(m.mpd);
    expect(await run('undo')).toMatch(/1 of 3 songs.*give-up/);
    expect(await albums()).toBe(4);
    moveFile(m, 'A.flac', 'B.flac');
    moveFile(m, 'away.flac', 'A.flac');
    await m.mpd.send('rescan');
    await scan(m.mpd);
    await run('undo');
    expect(await albums()).toBe(6);
  });

  test('a cut song whose file is away comes back into its place later, or is given up', async () => {
    const { m, run } = await start({ audio: true });
    await run('6 cut');
    await run('2,4 cut');
    moveFile(m, 'C.flac', 'C.away');
    await scan(m.mpd);
    expect(await run('undo')).toMatch(/skipped 1 not in the library.*give-up/);
    await run('undo');
    expect(await m.letters()).toBe('ABDE');
    moveFile(m, 'C.away', 'C.flac');
    await scan(m.mpd);
    await run('undo');
    expect(await m.letters()).toBe('ABCDE');

    moveFile(m, 'F.flac', 'F.away');
    await scan(m.mpd);
    await run('undo');
    await run('give-up');
    expect(await run('undo')).toContain('Nothing to undo');
  });

  test.each([1, 2, 3])(
    "a second client's work survives restarts, moved files and every undo, seed %i",
    async (seed) => {
      const random = randomFrom(seed);
      const { m, run } = await start({
        audio: true,
        playlists: { Mix: files('AB') },
        songs: letterSongs(12),
      });
      await m.mpd.send('delete 6:12');
      const row = async () => 1 + random((await m.letters()).length);
      const ours = [
        async () => `add ${files('ABCDEF')[random(6)]}`,
        async () => `${(await m.letters()).search(/[A-F]/) + 1} cut`,
        async () => `${await row()} rate ${1 + random(4)}`,
        async () => `${(await m.letters()).search(/[A-F]/) + 1} add-to Mix`,
        async () => `${await row()} move 1`,
      ];
      // The second client uses the songs from G on, and the rating 10, so that its work can be told from ours.
      const [queued, listed, rated] = [[], [], new Set()];
      const theirs = [
        async () => {
          const letter = 'GHIJK'[random(5)];
          queued.push(letter);
          await m.mpd.send(`addid ${letter}.flac ${(await row()) - 1}`);
        },
        async () => {
          listed.push('GHIJK'[random(5)]);
          await m.mpd.send(`playlistadd Mix ${listed.at(-1)}.flac`);
        },
        () => m.mpd.restart(),
        async () => {
          moveFile(m, 'L.flac', 'L.away');
          await scan(m.mpd);
          moveFile(m, 'L.away', 'L.flac');
          await scan(m.mpd);
        },
      ];
      for (let step = 0; step < 5; step++) {
        await run(await ours[random(ours.length)]());
        await theirs[random(theirs.length)]();
      }
      for (const letter of ['ABCDEF'[random(6)], 'ABCDEF'[random(6)]]) {
        rated.add(`${letter}=10`);
        await m.mpd.send(`sticker set song ${letter}.flac rating 10`);
      }
      const only = (letters: string, pattern: RegExp) => [...(letters.match(pattern) ?? [])].sort().join('');
      const check = async () => {
        expect(only(await m.letters(), /[G-K]/g)).toBe(queued.toSorted().join(''));
        expect(only(await m.letters('listplaylist Mix'), /[G-K]/g)).toBe(listed.toSorted().join(''));
        expect((await m.ratings()).split(' ')).toEqual(expect.arrayContaining([...rated]));
      };
      const said = [];
      for (let step = 0; step < 5; step++) {
        said.push(await run('undo'));
        await check();
      }
      // Our own work is gone, unless undo has said that it left some.
      if (!said.join().includes('song that')) {
        expect(only(await m.letters(), /[A-F]/g), said.join('\n')).toBe('ABCDEF');
        expect(only(await m.letters('listplaylist Mix'), /[A-F]/g)).toBe('AB');
      }
      expect((await m.ratings()).split(' ')).toEqual([...rated].sort());
      for (let step = 0; step < 5; step++) {
        await run('redo');
        await check();
      }
    },
  );
});

test('undo leaves the songs of a queue that another client has put in the place of ours', async () => {
  const m = await machine({ audio: true });
  await m.mpd.send('clear');
  await m.output('add', 'A.flac', 'B.flac');
  await m.output('clear');
  await m.output('undo');
  await m.mpd.send('clear', 'add A.flac', 'add B.flac', 'play');
  expect(await m.tacet('undo')).toEqual(failure(1, 'left 2 songs'));
  expect(await m.letters()).toBe('AB');
});

test('one server has one list of steps, by whichever address it is reached', async () => {
  const m = await machine();
  const through = (host: string) => shellWith({ ...m.env, MPD_HOST: host, MPD_PORT: `${m.mpd.port}` });
  await through('127.0.0.1').output('save', 'Mix');
  await m.output('clear');
  await through('127.0.0.1').output('undo');
  expect([await m.letters(), await m.letters('listplaylist Mix')]).toEqual(['ABCDEF', 'ABCDEF']);
});

test('the order of steps does not rest on the clock', async () => {
  const m = await machine();
  await m.output('save', 'Mix');
  const preload = join(m.home, 'clock.cjs');
  writeFileSync(preload, 'const { now } = Date; Date.now = () => now() - 3_600_000;');
  const late = shellWith({ ...m.env, NODE_OPTIONS: `--require ${preload}` });
  await late.output('clear');
  await late.output('undo');
  expect([await m.letters(), await m.letters('listplaylist Mix')]).toEqual(['ABCDEF', 'ABCDEF']);
});

test.each(['Fav', 'New'])(
  'twenty tacets add to the playlist %s at once, and all their steps can be undone',
  async (name) => {
    const m = await machine({ playlists: { Fav: [] } });
    await Promise.all(
      Array.from({ length: 20 }, (_, at) => m.output('add-to', name, '--rows', `${1 + (at % 6)}`)),
    );
    expect([...(await m.letters(`listplaylist ${name}`))].sort().join('')).toBe('AAAABBBBCCCDDDEEEFFF');
    await m.output('undo-list', '20');
    expect((await m.everything()).playlists).toEqual(['Fav.m3u: ']);
  },
);

test('a step with one wrong character is named, and never applied', async () => {
  const m = await machine();
  await m.output('rate', '3', '--rows', '1');
  const [path] = m.steps();
  writeFileSync(path, readFileSync(path, 'utf8').replace('"before":null', '"before":"10"'));
  expect(await m.tacet('undo')).toEqual(failure(1, /\(rated "A" ★★★\) is damaged.*\.damaged/));
  expect(await m.ratings()).toBe('A=6');
});

test('without a log, only songs are added; nothing else is changed', async () => {
  const m = await machine({ audio: true, playlists: { Mix: files('AB') } });
  const before = await m.everything();
  const { tacet } = shellWith({ ...m.env, XDG_STATE_HOME: '/dev/null/state' });
  for (const line of [
    'untag title --where track:1',
    'rate 3 --rows 1',
    'add-to Mix --rows 1',
    'rename-playlist Mix Other',
    'reverse',
  ])
    expect(await tacet(...line.split(' ')), line).toEqual(
      failure(1, 'Not done: the undo step cannot be saved first'),
    );
  expect(await m.everything()).toEqual(before);
  expect(await tacet('add', 'A.flac')).toEqual(failure(1, 'Undo will not outlast this run'));
  expect(await m.letters()).toBe('ABCDEFA');
});

test('a folder of thousands is added by MPD, and taken back also after a kill', async () => {
  const m = await machine({ songs: [...letterSongs(1), ...unevenSongs(3100)] });
  const length = async () => field(await m.mpd.send('status'), 'playlistlength').join();
  await m.mpd.send('clear', 'add A.flac');
  await m.output('add', 'many', 'A.flac');
  expect(await m.json('undo-list')).toMatchObject([{ label: 'added 3,101 songs' }]);
  await m.output('undo');
  const preload = `--require ${JSON.stringify(join(import.meta.dirname, 'crash.cjs'))}`;
  await shellWith({ ...m.env, NODE_OPTIONS: preload, CRASH_AT: '3' }).tacet('add', 'many');
  expect(await length()).toBe('3101');
  await m.output('undo');
  expect(await length()).toBe('1');
  await m.output('redo');
  expect(await length()).toBe('3101');
});

test('a folder that is named like a song is added, and taken back', async () => {
  const m = await machine({
    songs: [
      { file: 'Rip.flac/A.flac', tags: {} },
      { file: 'Rip.flac/B.flac', tags: {} },
    ],
  });
  await m.output('add', 'Rip.flac');
  expect(await m.letters()).toBe('ABAB');
  await m.output('undo');
  expect(await m.letters()).toBe('AB');
});

test('undo writes no tag into another song of the same length and album', async () => {
  const songs = [...'AB'].map((Title) => ({
    file: `${Title}.flac`,
    duration: 60,
    tags: { Title, Album: 'One', Genre: Title },
  }));
  const m = await machine({ audio: true, songs });
  await m.output('tag', 'genre', 'Pop', '--where', 'album:One');
  for (const [from, to] of ['AX', 'BA', 'XB']) moveFile(m, `${from}.flac`, `${to}.flac`);
  await m.mpd.send('rescan');
  await scan(m.mpd);
  expect(await m.tacet('undo')).toEqual(failure(1, 'Nothing changed: .*now another song'));
  expect(await m.mpd.send('list genre')).toEqual(['Genre: Pop']);
});

test('the earlier rating comes back to a song that was away, though MPD has dropped its stickers', async () => {
  const m = await machine({ audio: true });
  await m.output('rate', '5', '--rows', '1');
  await m.output('rate', '1', '--rows', '1');
  moveFile(m, 'A.flac', 'A.away');
  await scan(m.mpd);
  expect(await m.tacet('undo')).toEqual(failure(1, 'Nothing changed: skipped 1 not in the library'));
  moveFile(m, 'A.away', 'A.flac');
  await scan(m.mpd);
  await m.output('undo');
  expect(await m.ratings()).toBe('A=10');
});

test("another client's playlist under the name of ours is neither cut, deleted nor added to", async () => {
  const m = await machine();
  const theirs = (lines: string) => writeFileSync(join(m.mpd.playlistDirectory, 'Mix.m3u'), lines);
  await m.output('save', 'Mix');
  await m.output('delete-playlist', 'Mix');
  theirs('Z.flac\n');
  expect(await m.tacet('undo')).toEqual(failure(1, 'there is another playlist "Mix" now'));
  await m.output('give-up');
  expect((await m.json('undo-list'))[0].label).toContain('given up');
  theirs('A.flac\nB.flac\n');
  expect(await m.tacet('undo')).toEqual(failure(1, '"Mix" stays'));
  expect(await m.tacet('redo')).toEqual(failure(1, 'there is another playlist "Mix" now'));
  expect(await m.letters('listplaylist Mix')).toBe('AB');
});
