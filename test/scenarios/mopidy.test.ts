import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { append } from '../../src/commands/topics/editing/songs.ts';
import { songItem } from '../../src/model/items.ts';
import { bareTrack } from '../../src/model/track.ts';
import { eventually, openDaemon } from '../support/daemon.ts';
import { mopidyQueue, mopidyUri, startMopidy, type TestMopidy } from '../support/mopidy.ts';
import { field, letterSongs, openPlayer } from '../support/player.ts';

const ODD = { file: 'odd/Café & 100%.flac', tags: { Title: 'Café', Artist: 'Odd', Album: 'Odd' } };
/** More than Mopidy finds at once. */
const LONG = Array.from({ length: 105 }, (_, index) => ({
  file: `long/${index + 1}.flac`,
  duration: 10,
  tags: { Title: `Part ${index + 1}`, Artist: 'Long', Album: 'Long', Track: `${index + 1}` },
}));
const SONGS = [...letterSongs(12), ODD, ...LONG];
const files = (letters: string) => [...letters].map((letter) => `${letter}.flac`);

let mopidy: TestMopidy;
beforeAll(async () => {
  mopidy = await startMopidy({ songs: SONGS });
  return mopidy.stop;
});

const open = (letters = 'ABCDEF') => openPlayer({ mpd: mopidy, setup: mopidyQueue(files(letters)) });
type Player = Awaited<ReturnType<typeof open>>;

/** Mopidy answers first and starts the song afterwards. */
async function reaches(t: Player, state: string, title?: string) {
  const onServer = async () => {
    const reply = await mopidy.send('status', 'currentsong');
    return [field(reply, 'state')[0], title && field(reply, 'Title')[0]];
  };
  const shown = () => {
    const { status, current } = t.context.store.getState();
    return [status?.state, title && current?.title];
  };
  await expect.poll(onServer).toEqual([state, title]);
  await expect.poll(shown).toEqual([state, title]);
  await t.settled();
}

describe('the queue', () => {
  test.each([
    ['jd', 'ACDEF', 1],
    ['djP', 'BCADEF', 2],
    ['JJ', 'BCADEF', 1],
    ['  GM', 'CDEFAB', 1],
    [':sort -title<Enter>', 'FEDCBA', 1],
    ['D', '', 1],
    ['vj:crop<Enter>', 'AB', 1],
    [':add G.flac<Enter>', 'ABCDEFG', 1],
    [':add local:track:H.flac<Enter>', 'ABCDEFH', 1],
    [':add Local media/Albums/Album 3<Enter>', 'ABCDEFGHI', 1],
    [':add odd/<Enter>', 'ABCDEFCafé', 1],
  ])('%s gives "%s", and is undone and redone', async (keys, result, steps) => {
    const t = await open();
    for (const [typed, expected] of [
      [keys, result],
      ['u'.repeat(steps), 'ABCDEF'],
      ['U'.repeat(steps), result],
    ]) {
      await t.press(typed);
      expect([await t.serverLetters(), t.rows().join('')]).toEqual([expected, expected]);
    }
  });

  test('a large queue is sorted, shuffled and put back while it plays on', async () => {
    const queued = Array.from({ length: 5 }, () => SONGS.map(({ file }) => file)).flat();
    const t = await openPlayer({ mpd: mopidy, setup: [...mopidyQueue(queued), 'play 0'] });
    await reaches(t, 'play', 'A');
    const id = await t.serverStatus('songid');
    await t.press(':sort -duration<Enter>');
    const times = field(await mopidy.send('playlistinfo'), 'Time').map(Number);
    expect(times).toEqual(times.toSorted((a, b) => b - a));
    await t.press('Z');
    expect(await t.serverStatus('song')).toBe('0');
    await t.press('uu');
    expect(await t.serverFiles()).toEqual(queued.map(mopidyUri));
    expect(await t.serverStatus('songid')).toBe(id);
  });

  test("another client's edit is followed without reading every song again", async () => {
    const t = await openPlayer({ mpd: mopidy, setup: mopidyQueue(SONGS.map(({ file }) => file)) });
    const before = t.relay.sent().length;
    await t.other('move 0 2');
    await expect.poll(t.letters).toMatch(/^BCAD/);
    await t.settled();
    const ends = [
      ...t.relay
        .sent()
        .slice(before)
        .matchAll(/playlistinfo "?\d+:(\d+)/g),
    ].map(([, end]) => +end);
    expect(Math.max(...ends)).toBeLessThan(50);
  });

  test("another client's clear is undone", async () => {
    const t = await open();
    await t.other('clear');
    await t.shows("another client's clear");
    await t.press('u');
    expect(await t.serverLetters()).toBe('ABCDEF');
  });

  test.each([
    ['play', ''],
    ['pause', 'p'],
  ])('undoing a clear resumes the song where it was, in state %s', async (state, keys) => {
    const t = await open();
    await t.press('jj<Enter>');
    await reaches(t, 'play', 'C');
    await t.press(`:seek 1:00<Enter>${keys}`);
    await t.press('D');
    await reaches(t, 'stop');
    await t.press('u');
    await reaches(t, state, 'C');
    expect(Number(await t.serverStatus('elapsed'))).toBeGreaterThan(59);
  });

  test('cutting the playing song goes on to the next, and stops after the last', async () => {
    const t = await open('ABC');
    await t.press('j<Enter>');
    await reaches(t, 'play', 'B');
    await t.press('d');
    await reaches(t, 'play', 'C');
    await t.press('d');
    await reaches(t, 'stop');
  });

  test('up next keeps the order chosen, and a song leaves it by starting', async () => {
    const t = await open();
    await t.press('<Enter>');
    await reaches(t, 'play', 'A');
    await t.press('Ge');
    await t.press('Ge');
    expect(await t.serverLetters()).toBe('AFEBCD');
    expect(t.screen()).toMatch(/①.* F .*\n.*②.* E /);
    await t.press('>');
    await reaches(t, 'play', 'F');
    expect(t.screen()).toMatch(/①.* E /);
    await t.press('uu');
    expect(await t.serverLetters()).toBe('ABCDEF');
    expect(t.screen()).not.toMatch(/[①↑]/);
  });

  test('a file on disk is added by its path, under a readable name and not as a stream', async () => {
    const t = await open('');
    await t.press(`:add ${join(mopidy.musicDirectory, ODD.file)}<Enter>`);
    expect(t.footer()).toContain('Added "Café & 100%.flac"');
    expect(t.cursorLine()).toMatch(/Odd +Café +Odd +3:00/);
  });

  test('what is not in the library is refused, on the same connection', async () => {
    const t = await open('A');
    await t.press(':add nothing.flac<Enter>');
    expect(t.footer()).toContain('"nothing.flac" is not in the library');
    await t.press(':add local:track:nothing.flac<Enter>');
    expect(t.footer()).toContain('skipped 1');
    append(
      t.context,
      ['nothing.flac', mopidyUri('B.flac')].map(bareTrack).map((track) => songItem(track)),
    );
    await t.settled();
    expect(await t.serverLetters()).toBe('AB');
    expect(t.relay.sent()).not.toMatch(/addid "?nothing/);
  });

  test('random songs, whole albums and the whole library are added', async () => {
    const t = await open('');
    await t.press(':random-add 7<Enter>');
    expect(new Set(await t.serverFiles()).size).toBe(7);
    expect(t.rows()).toEqual(field(await mopidy.send('playlistinfo'), 'Title'));
    for (const line of ['random-add 6 albums', 'add /']) {
      await t.press(`D:${line}<Enter>`);
      expect((await t.serverFiles()).sort()).toEqual(SONGS.map(({ file }) => mopidyUri(file)).sort());
    }
  });

  test('the history restores a cleared queue', async () => {
    const t = await open();
    await t.press('D');
    await t.press(':history<Enter>');
    await t.press('<Enter>');
    expect(await t.serverLetters()).toBe('ABCDEF');
    expect(t.letters()).toBe('ABCDEF');
  });

  test.each([
    [':priority 9<Enter>', 'Mopidy has no priorities'],
    [':range 0:10<Enter>', 'Mopidy has no ranges'],
    [':single once<Enter>', 'Mopidy has single on or off, not once'],
    [':consume once<Enter>', 'Mopidy has consume on or off, not once'],
    [':clear-error<Enter>', 'Mopidy has no "clearerror"'],
    ['zGe', 'Mopidy has no up next while random is on'],
  ])('%s says "%s" and changes nothing', async (keys, message) => {
    const t = await open();
    await t.press(keys);
    expect(t.footer()).toContain(message);
    expect(await t.serverLetters()).toBe('ABCDEF');
    expect(t.context.store.getState().status).toMatchObject({ single: false, consume: false });
    expect(t.context.writes.latest).toBeUndefined();
  });
});

describe('playback', () => {
  test('the keys play, skip, seek, pause, stop and set the volume and modes', async () => {
    const t = await open();
    for (const [keys, state, title] of [
      ['p', 'play', 'A'],
      ['>', 'play', 'B'],
      ['<', 'play', 'A'],
      [':seek 50%<Enter>ffp', 'pause', 'A'],
    ]) {
      await t.press(keys);
      await reaches(t, state, title);
    }
    expect(Number(await t.serverStatus('elapsed'))).toBeGreaterThan(109);
    await t.press('p');
    await reaches(t, 'play', 'A');
    await t.press(':volume 50<Enter>--+rzYRs');
    await reaches(t, 'stop');
    expect(await mopidy.send('status')).toEqual(
      expect.arrayContaining(['volume: 45', 'repeat: 1', 'random: 1', 'single: 1', 'consume: 1']),
    );
  });

  test('stop-after stops when the song has played', async () => {
    const t = await open();
    await t.press('<Enter>');
    await reaches(t, 'play', 'A');
    await t.press(':stop-after<Enter>:seek 3:18<Enter>');
    await reaches(t, 'stop');
    expect(t.context.store.getState().stopAfter).toBeUndefined();
  });
});

describe('playlists', () => {
  const START = 'mix=ABCDE other=KL';

  /** Mopidy itself writes `.m3u8`. */
  function openWith(playlists: Record<string, string> = { 'mix.m3u8': 'ABCDE', 'other.m3u8': 'KL' }) {
    const folder = mopidy.playlistDirectory;
    for (const name of readdirSync(folder)) rmSync(join(folder, name));
    for (const [name, letters] of Object.entries(playlists))
      writeFileSync(join(folder, name), files(letters).map(mopidyUri).join('\n'));
    return open('GH');
  }

  async function stored() {
    const names = field(await mopidy.send('listplaylists'), 'playlist').sort();
    const lists = await Promise.all(names.map((name) => mopidy.send(`listplaylist ${JSON.stringify(name)}`)));
    return lists
      .map((lines, index) => `${names[index]}=${lines.join('').replace(/file: local:track:|\.flac/g, '')}`)
      .join(' ');
  }

  test.each([
    ['4nnew<Enter>', 'mix=ABCDE new= other=KL', 1],
    ['4c<C-u>it\'s "late"<Enter>', 'it\'s "late"=ABCDE other=KL', 1],
    ['4C<Enter>', 'mix=ABCDE mix copy=ABCDE other=KL', 1],
    ['4d', 'other=KL', 1],
    ['4ljdd', 'mix=ADE other=KL', 2],
    ['4lJJJ', 'mix=BCDAE other=KL', 1],
    ['Gy4ljP', 'mix=ABHCDE other=KL', 1],
    ['4l:sort -title<Enter>', 'mix=EDCBA other=KL', 1],
    ['4l:clear<Enter>', 'mix= other=KL', 1],
    ['vjLG<Enter>', 'mix=ABCDE other=KLGH', 1],
    ['L<Enter>fresh<Enter>', 'fresh=G mix=ABCDE other=KL', 1],
    [':save new<Enter>', 'mix=ABCDE new=GH other=KL', 1],
    [':save other<Enter>', 'mix=ABCDE other=GH', 1],
  ])('%s gives %s, and is undone and redone', async (keys, result, steps) => {
    const t = await openWith();
    for (const [typed, expected] of [
      [keys, result],
      ['u'.repeat(steps), START],
      ['U'.repeat(steps), result],
    ]) {
      await t.press(typed);
      expect(await stored()).toBe(expected);
    }
  });

  test('a playlist is appended, loaded by name and played in place of the queue', async () => {
    const t = await openWith();
    await t.press('4a');
    await t.press(':load other<Enter>');
    expect(await t.serverLetters()).toBe('GHABCDEKL');
    await t.press('jA');
    expect(await t.serverLetters()).toBe('KL');
    await reaches(t, 'play', 'K');
  });

  test('a missing song is flagged, skipped, and keeps its place when others are cut', async () => {
    const t = await openWith({ 'mix.m3u8': 'AXBC' });
    await t.press('4a');
    expect(t.screen()).toMatch(/2 +\(missing\) /);
    expect(t.footer()).toContain('skipped 1');
    await t.press('ljjd');
    expect(await stored()).toBe('mix=AXC');
    await t.press('kd');
    expect(t.screen()).toContain('could not be put back');
    await t.press('y<Enter>');
    await t.press('u');
    expect([await stored(), t.rows().join('')]).toEqual(['mix=AC', 'AC']);
    expect(t.footer()).toContain('skipped 1');
  });

  test('an .m3u file keeps its name when saved over, and its songs when deleted and brought back', async () => {
    const t = await openWith({ 'old.m3u': 'ABC' });
    for (const [keys, expected] of [
      [':save old<Enter>', 'old=GH'],
      ['u', 'old=ABC'],
      ['4d', ''],
      ['u', 'old [2]=ABC'],
      ['U', ''],
      ['u', 'old [2]=ABC'],
      [':save old<Enter>', 'old [2]=ABC'],
    ]) {
      await t.press(keys);
      expect(await stored()).toBe(expected);
    }
    expect(t.footer()).toContain('There is already a playlist "old [2]"');
  });

  test('a bad name is refused and leaves nothing behind', async () => {
    const t = await openWith();
    await t.press('4na/b<Enter>');
    expect(t.footer()).toContain('cannot hold a "/"');
    expect(await stored()).toBe(START);
  });
});

test('a full queue, on which Mopidy hangs up, names the setting', async () => {
  const small = await startMopidy({ songs: letterSongs(6), maxQueueLength: 3 });
  onTestFinished(small.stop);
  const t = await openPlayer({ mpd: small, setup: mopidyQueue(files('AB')), columns: 120 });
  await t.send(':add Local media/Albums/Album 2<Enter>');
  await t.shows(/core\/max_tracklist_length may be too low[\s\S]*Connected to/);
  await t.settled();
  expect([await t.serverLetters(), t.rows().join('')]).toEqual(['ABD', 'ABD']);
  await t.press('u');
  expect(await t.serverLetters()).toBe('AB');
});

test('endless play works in the player, and a daemon says once what it cannot do', async () => {
  const t = await open('A');
  const { log } = await openDaemon(mopidy, { listening: { count: true, resume_minutes: 20 } });
  await t.other('play 0');
  await t.press(':endless artist:odd<Enter>');
  await eventually(t.serverLetters).toBe('ACafé');
  expect(log.slice(1).sort()).toEqual([
    expect.stringMatching(/^Mopidy has no channels/),
    expect.stringMatching(/^Play counts are off/),
  ]);
});
