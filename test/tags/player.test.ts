import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Run } from '../../src/backend/tag-files/run.ts';
import { writeFiles } from '../../src/system/files.ts';
import { BLUE, pngOf, RED, twoTone } from '../support/images.ts';
import { silentFile, startMpd } from '../support/mpd-server.ts';
import { field, letterSongs, openPlayer, type Scenario } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { music, snapshot, TAGGED } from './music.ts';

/** The editor is a sed script that the test writes. */
async function tagging(scenario: Scenario) {
  const mpd = await startMpd({ audio: true, songs: [], ...scenario });
  onTestFinished(() => mpd.stop());
  const script = join(temporaryFolder(), 'script');
  const env = { EDITOR: `sed -i -f ${script}`, ...scenario.env };
  const t = await openPlayer({ settings: { musicDirectory: mpd.musicDirectory }, ...scenario, env, mpd });
  return {
    ...t,
    message: () => t.context.store.getState().message?.text,
    willType: (commands: string) => writeFileSync(script, commands),
    onServer: async (tag: string) => field(await mpd.send('playlistinfo'), tag),
  };
}

test('each format is tagged; MPD and every list follow, ratings stay, and undo and redo work', async () => {
  const files = Object.fromEntries(
    [...TAGGED, 'fragmented.m4a' as const].map((name) => [`a/${name}`, music()[name]]),
  );
  const t = await tagging({ files, columns: 120 });
  await t.other('sticker set song a/song.flac rating 8', 'sticker set song a/v3.mp3 playCount 5');
  await t.press('2');
  await t.shows('Old Artist');
  writeFiles(t.mpd.musicDirectory, [silentFile({ file: 'a/unseen.flac', tags: {} })]);
  await t.press('1:% tag artist Zoë "Q" $(x); AC/DC<Enter>');
  expect(t.message()).toBe(
    'Set the Artist of 7 songs · skipped fragmented.m4a: it is a fragmented M4A · MPD shows only the first Artist (2 songs)',
  );
  const artists = await t.onServer('Artist');
  expect(artists.filter((name) => name === 'Zoë "Q" $(x)')).toHaveLength(7);
  // MPD reads one value from an M4A.
  expect(artists.filter((name) => name === 'AC/DC')).toHaveLength(5);
  await t.shows('Zoë "Q" $(x), AC/DC');
  await t.press('2');
  await t.shows('Zoë "Q" $(x)');
  expect(
    await t.mpd.send('sticker get song a/song.flac rating', 'sticker get song a/v3.mp3 playCount'),
  ).toEqual(['sticker: rating=8', 'sticker: playCount=5']);
  expect(await t.mpd.send('stats')).toContain('songs: 8');

  await t.press('u');
  expect(t.message()).toBe('Undid: set the Artist of 7 songs');
  expect(new Set(await t.onServer('Artist'))).toEqual(new Set(['Old Artist']));
  await expect.poll(t.screen).not.toContain('Zoë');
  await t.press('<C-r>');
  expect(await t.onServer('Artist')).toEqual(artists);
  await t.press('1:% tag date 1999-05-06<Enter>');
  expect((await t.onServer('Date')).filter((date) => date === '1999-05-06')).toHaveLength(7);
});

test(':tags shows old beside new and applies it as one step; a garbled file is kept', async () => {
  const t = await tagging({ songs: letterSongs(3) });
  const before = snapshot(t.mpd.musicDirectory);
  t.willType('s/^Album: .*/Album Mended/; s/^Title: B/Title: Bee/');
  await t.press(':% tags<Enter>');
  expect(t.footer()).toContain('Line 7: "Album Mended" is not "Tag: value"');
  const kept = /kept in (\S+)/.exec(t.screen())?.[1] ?? '';
  expect(readFileSync(kept, 'utf8')).toContain('Title: Bee');

  t.willType('s/^Album M/Album: M/');
  await t.press('<Enter>');
  expect(t.screen()).toMatch(/3 songs *\n +Album +Album 1 → Mended *\n +B\.flac *\n +Title +B +→ Bee/);
  await t.press('<Esc>');
  expect(snapshot(t.mpd.musicDirectory)).toEqual(before);

  await t.press(':tags again<Enter>');
  await t.press('<Enter>');
  expect(t.footer()).toContain('Edited the tags of 3 songs · u undo');
  expect([await t.serverLetters(), await t.onServer('Album')]).toEqual(['ABeeC', Array(3).fill('Mended')]);
  expect(existsSync(kept)).toBe(false);
  await t.press('u');
  expect([await t.serverLetters(), await t.onServer('Album')]).toEqual(['ABC', Array(3).fill('Album 1')]);
});

test('a folder is tagged from its names, rows are numbered as shown, and undo spares what others changed', async () => {
  const songs = ['07 One', '08 Two', 'cover'].map((name) => ({
    file: `Pell/${name}.flac`,
    tags: { Genre: 'Folk' },
  }));
  const t = await tagging({ songs });
  await t.press('3:tags-from-names %artist%/%track% %title%<Enter>');
  expect(t.message()).toBe('Tagged 2 songs by name · skipped cover.flac: the path does not fit the pattern');
  expect([await t.onServer('Title'), await t.onServer('Track')]).toEqual([
    ['One', 'Two'],
    ['7', '8'],
  ]);
  await t.press('1:% reverse<Enter>:% number-tracks<Enter>:% untag genre<Enter>');
  expect([await t.onServer('Track'), await t.onServer('Genre')]).toEqual([['1', '2', '3'], []]);

  const theirs = { Title: 'Two', Artist: 'Pell', Track: '2', Genre: 'Theirs' };
  writeFiles(t.mpd.musicDirectory, [silentFile({ file: 'Pell/08 Two.flac', tags: theirs })]);
  utimesSync(join(t.mpd.musicDirectory, 'Pell/08 Two.flac'), 1e9, 1e9);
  await t.press('u');
  expect(t.message()).toBe('Partly done: 2 of 3 songs · left 1 tag that something else has changed');
  expect(await t.onServer('Genre')).toEqual(['Folk', 'Theirs', 'Folk']);
  await t.press('u');
  expect(await t.onServer('Track')).toEqual(['8', '7']);
});

test('a long run shows progress, stops at Esc, and can be undone or taken further', async () => {
  const songs = Array.from({ length: 40 }, (_, index) => ({
    file: `a/${index}.flac`,
    tags: { Album: 'Old' },
  }));
  const t = await tagging({ songs });
  const stop = t.context.store.subscribe(({ progress }) => {
    if (progress?.label !== 'Writing tags' || progress.done < 2) return;
    stop();
    t.stdin.write('\x1b[27u');
  });
  const albums = async () => (await t.onServer('Album')).filter((name) => name === 'New').length;
  await t.press(':% tag album New<Enter>');
  expect(t.message()).toBe(`Partly done: ${await albums()} of 40 songs · Stopped`);
  expect(t.takeOutput()).toContain('stops');
  expect(Object.keys(snapshot(t.mpd.musicDirectory))).toHaveLength(40);
  await t.press('<C-r>');
  expect(await albums()).toBe(40);
  await t.press('u');
  expect(await albums()).toBe(0);
});

test('nothing is written without the music folder, to another folder’s song, or for a track of a cue sheet', async () => {
  const cue =
    'FILE "C.flac" WAVE\nTRACK 01 AUDIO\nTITLE "Part"\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 01:00:00\n';
  const wrong = temporaryFolder();
  const songs = letterSongs(3);
  const setup = ['add A.flac', 'add B.flac', 'load c.cue'];
  const t = await tagging({ songs, files: { 'c.cue': cue }, setup, settings: { musicDirectory: wrong } });
  const [a, b] = songs as [(typeof songs)[0], (typeof songs)[0]];
  writeFiles(
    wrong,
    [{ ...a, tags: { Title: 'Other' } }, { ...b, duration: 9 }, ...songs.slice(2)].map(silentFile),
  );
  for (const [index, time] of (await t.onServer('Last-Modified')).slice(0, 2).entries())
    utimesSync(join(wrong, `${'AB'[index]}.flac`), new Date(time), new Date(time));
  const before = [snapshot(wrong), snapshot(t.mpd.musicDirectory)];
  await t.press(':% tag album New<Enter>');
  expect(t.message()).toMatch(
    /C.flac: it is a track of a cue sheet; A.flac, B.flac: it is not the song that MPD has/,
  );

  const remote = await openPlayer({ mpd: t.mpd, setup: [] });
  await remote.press(':tags<Enter>');
  expect(remote.footer()).toContain(
    'Editing tags needs the music folder: set music_directory, or use --local',
  );
  expect([snapshot(wrong), snapshot(t.mpd.musicDirectory)]).toEqual(before);
});

test('an open playlist follows, an album takes one scan, which waits for room, or is told of if it is lost', async () => {
  const songs = letterSongs(3).map((song) => ({ ...song, file: `a/${song.file}` }));
  const t = await tagging({ songs, playlists: { mix: songs.map(({ file }) => file) } });
  await t.press('4l:% tag artist Pell<Enter>');
  await t.shows(/(Pell.*){3}/s);
  expect(t.relay.sent().match(/^rescan.*/gm)).toEqual(['rescan "a"']);
  let isFull = false;
  t.relay.rewrite((request) => {
    if (isFull || !request.includes('rescan')) return request;
    isFull = true;
    return request.replace('rescan', `${'update "a"\n'.repeat(40)}rescan`);
  });
  await t.press(':% tag artist Quill<Enter>');
  expect([isFull, t.message()]).toEqual([true, 'Set the Artist of 3 songs']);
  await t.press('u');

  t.relay.cutOnRequest('rescan', 'before');
  await t.press(':% tag artist Oda<Enter>');
  await expect.poll(() => t.context.store.getState().connection.phase).toBe('up');
  const said = t.context.store.getState().recentMessages.map(({ text }) => text);
  expect(said.join()).toContain('Set the Artist of 3 songs · MPD still has the old tags of 3 songs');
  await t.press('u');
  expect(t.message()).toBe('Undid: set the Artist of 3 songs');
  expect(await t.onServer('Artist')).toEqual(['Pell', 'Pell', 'Pell']);
});

test('a second genre that MPD does not read from ID3v2.3 is written, with a warning', async () => {
  const t = await tagging({ files: { 'v3.mp3': music()['v3.mp3'], 'v4.mp3': music()['v4.mp3'] } });
  await t.press(':% tag genre Folk; Choral<Enter>');
  expect(await t.onServer('Genre')).toEqual(['Folk', 'Folk', 'Choral']);
  expect(t.message()).toBe('Set the Genre of 2 songs · MPD shows only the first Genre (1 song)');
});

test('text that the editor saved before it died is kept for :tags again and :edit again', async () => {
  const script = join(temporaryFolder(), 'editor');
  const t = await tagging({ songs: letterSongs(3), env: { EDITOR: `sh ${script}` } });
  const run = async (editor: string, line: string) => {
    writeFileSync(script, editor);
    await t.press(`:${line}<Enter>`);
  };
  await run('sed -i "s/^Title: B/Title: Bee/" "$1"; exit 3', '% tags');
  expect(t.message()).toBe('The editor ended with status 3; :tags again opens your text');
  // An edit that is given up unsaved does not take the place of the one that was kept.
  await run('exit 1', '% tags');
  expect(t.message()).toBe('The editor ended with status 1; nothing changed');
  await run('', 'tags again');
  await t.press('<Enter>');
  expect(await t.serverLetters()).toBe('ABeeC');

  await run('sed -i "/^1 /d" "$1"; kill -9 $$', '% edit');
  expect([t.message(), await t.serverLetters()]).toEqual([
    expect.stringContaining(':edit again opens'),
    'ABeeC',
  ]);
  await run('', 'edit again');
  expect(await t.serverLetters()).toBe('BeeC');
  await run('', 'edit again');
  expect(t.message()).toBe('There is no unfinished edit of songs');
});

test('the cover stays in the Library when its album is renamed', async () => {
  const songs = letterSongs(3).map((song) => ({ ...song, file: `a/${song.file}` }));
  const files = { 'a/cover.png': pngOf(twoTone(RED, BLUE)) };
  const t = await tagging({ songs, files, columns: 160, rows: 40, env: { COLORTERM: 'truecolor' } });
  await t.press('2l');
  await t.shows('▀▀▀▀');
  for (const [keys, album] of [
    [':tag album New<Enter>', 'New'],
    ['u', 'Album 1'],
    ['l:% tag album Newer<Enter>', 'Newer'],
  ] as const) {
    await t.press(keys);
    expect(await t.onServer('Album')).toEqual([album, album, album]);
    await t.settled();
    expect(t.screen()).toContain('▀▀▀▀');
  }
});

test('a write that is repeated after a kill has MPD read the file, and sweeps the copy that was left', async () => {
  const t = await tagging({ songs: letterSongs(1) });
  const changes = [{ tag: 'Album', from: { values: ['Album 1'] }, to: { values: ['New'] } }] as const;
  const write = async () => {
    const options = { backend: t.context.backend, signal: new AbortController().signal, showProgress() {} };
    return (await Run.open(options)).write([{ file: 'A.flac', kind: 'FLAC', changes }]);
  };
  let isHeldBack = true;
  t.relay.rewrite((request) => (isHeldBack ? request.replace(/^rescan .*/m, 'update "none"') : request));
  expect((await write()).unseen).toEqual({ files: 1 });
  isHeldBack = false;
  const written = snapshot(t.mpd.musicDirectory);
  writeFileSync(join(t.mpd.musicDirectory, `.tacet-${spawnSync('true').pid}-x.tmp`), '');

  expect(await write()).toMatchObject({ applied: [{ changes }], skips: [], left: 0, unseen: undefined });
  expect([await t.onServer('Album'), snapshot(t.mpd.musicDirectory)]).toEqual([['New'], written]);
});
