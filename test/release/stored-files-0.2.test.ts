import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeFiles } from '../../src/system/files.ts';
import { exchange } from '../support/exchange.ts';
import { startListenBrainz, TOKEN } from '../support/listenbrainz.ts';
import { formatDatabase } from '../support/mpd-database.ts';
import type { MpdOptions } from '../support/mpd-server.ts';
import { BUILT_PROGRAM, runOnPty } from '../support/pty.ts';
import { serverWith, tacet } from './built.ts';
import { HIT, kept, LIVE, named, ORCHARD, SONGS, sampleHome } from './sample-home.ts';

const RADIO = 'http://radio.example/night.mp3#Night Radio';
const MISSING = 'Gone/Missing.flac';

/** One of the sample's named servers, and the flags that choose it. */
async function withServer(name: string, options: MpdOptions, settings = '') {
  const server = await serverWith(options);
  const sample = sampleHome('0.2.0');
  const config = join(sample.home, 'config.toml');
  writeFileSync(
    config,
    `servers.${name}.host = "${server.socket}"\nplaylist_directory = "${server.playlistDirectory}"\n${settings}`,
  );
  const flags = ['--config', config, '--server', name];
  const playlist = (title: string) =>
    readFileSync(join(server.playlistDirectory, `${title}.m3u`), 'utf8')
      .trimEnd()
      .split('\n');
  return {
    ...sample,
    server,
    flags,
    playlist,
    run: (...args: string[]) => tacet(sample.env, ...flags, ...args),
  };
}

test('every kind of undo step is taken back, and an undone one is made again', async () => {
  const playlists = { Kvöld: [LIVE], Morning: [LIVE, ORCHARD, HIT, RADIO] };
  const { server, run, playlist, state } = await withServer('attic', {
    songs: SONGS,
    audio: true,
    playlists,
  });
  await server.send(
    ...[ORCHARD, LIVE].map((file) => `sticker set song ${JSON.stringify(file)} rating 10`),
    ...['newpartition kitchen', 'partition kitchen', `add "${ORCHARD}"`],
  );
  const queue = async () => kept(await server.send('playlistinfo'));

  await run('redo');
  expect(await queue()).toEqual(named(HIT));

  // As far as the clear.
  await run('undo-list', '9');
  expect(await server.send('sticker find song "" rating')).toEqual([...named(ORCHARD), 'sticker: rating=4']);
  expect(JSON.parse(readFileSync(join(state, 'smart-playlists.json'), 'utf8')).playlists).toEqual([]);
  expect(playlist('Spare')).toEqual([LIVE, LIVE]);
  expect(playlist('Evening')).toEqual([ORCHARD, MISSING, LIVE]);
  expect(await queue()).toEqual([
    ...named(RADIO, HIT),
    'Prio: 7',
    ...named(ORCHARD, LIVE),
    'Range: 5.000-60.000',
  ]);
  expect(await server.send('status')).toEqual(
    expect.arrayContaining(['state: pause', 'song: 2', expect.stringMatching(/^elapsed: 4[2-9]\./)]),
  );

  await run('undo-list', '15');
  expect(await queue()).toEqual(named(ORCHARD, HIT, RADIO));
  expect(readdirSync(server.playlistDirectory).sort()).toEqual(['Evening.m3u', 'Spare.m3u']);

  await run('--partition', 'kitchen', 'undo');
  expect(await server.send('partition kitchen', 'playlistinfo')).toEqual([]);
});

test('saved smart playlists find their songs, and an earlier playlist comes back whole', async () => {
  const { server, run, playlist } = await withServer('attic', { songs: SONGS });
  await server.send(
    ...SONGS.map(({ file }, at) => `sticker set song ${JSON.stringify(file)} rating ${4 + 2 * at}`),
  );
  const [loved, quoted, history] = await Promise.all([
    run('playlist', 'Loved', '-f', '%file%'),
    run('playlist', 'Ágæt "lög"', '-f', '%file%'),
    run('history', '--json'),
  ]);
  expect([loved, quoted]).toEqual([`${HIT}\n${LIVE}\n`, `${LIVE}\n`]);
  expect(JSON.parse(history)).toMatchObject([
    { playlist: 'Spare', songs: 2 },
    { playlist: 'Evening', songs: 3, savedAt: '2026-12-21T05:57:10.280Z' },
  ]);
  await run('history', '2');
  expect(playlist('Evening').filter((line) => !line.startsWith('#'))).toEqual([ORCHARD, MISSING, LIVE]);
});

test('the player goes on with endless play, and holds the lyrics back as before', async () => {
  const songs = SONGS.map((song) => ({ ...song, tags: { ...song.tags, Album: song.tags.Title } }));
  const { server, env, home, flags } = await withServer('attic', { songs, audio: true });
  writeFiles(join(home, '.lyrics'), [['Oda Vinter - Glass Orchard.lrc', '[00:01.00]Frost on the branch\n']]);
  await server.send(`add "${ORCHARD}"`, 'play');
  const { pty, shows } = runOnPty(flags, env);
  await shows('endless albums');
  await expect.poll(async () => kept(await server.send('playlistinfo'))).toEqual(named(ORCHARD, LIVE));
  pty.write('6');
  await shows(/0\.75 s later[\s\S]*Frost on the branch/);
});

test('listens that waited are sent, and the play that was counted is not counted again', async () => {
  const brainz = await startListenBrainz();
  // Whatever this machine's clock says of their dates.
  brainz.faults.push(...Array(20).fill((response) => response.end('{"status":"ok"}')));
  const songs = [
    { file: 'c.flac', duration: 3, tags: { Artist: 'Oda Vinter', Title: 'Under Way' } },
    { file: 'd.flac', duration: 1, tags: { Artist: 'Oda Vinter', Title: 'After' } },
  ];
  const account = `listenbrainz = { token = "${TOKEN}", url = "${brainz.url}" }`;
  const { server, env, flags, state } = await withServer('cabin', { songs, audio: true }, account);
  const spool = join(state, 'listenbrainz/1/cabin');
  for (const name of readdirSync(join(spool, 'refused')))
    renameSync(join(spool, 'refused', name), join(spool, name));
  const waiting = () => readdirSync(spool).filter((name) => name.includes('.json'));
  const stored = waiting().map((name) => JSON.parse(readFileSync(join(spool, name), 'utf8')));
  expect(stored).toHaveLength(3);
  const sent = () =>
    brainz.requests.flatMap(({ listen_type, payload }) => (listen_type === 'playing_now' ? [] : payload));

  // A busy machine may miss a song so short.
  await server.send('add c.flac', ...Array(10).fill('add d.flac'), 'play', 'pause 1', 'seekcur 1');
  const daemon = spawn(process.execPath, [BUILT_PROGRAM, ...flags, 'daemon'], { env, stdio: 'ignore' });
  const exit = once(daemon, 'exit');
  onTestFinished(async () => void (daemon.kill() && (await exit)));
  await expect.poll(waiting).toEqual([]);
  for (const { additional_info: info } of stored.map((listen) => listen.track_metadata)) {
    info.duration = Math.round(info.duration_ms / 1000);
    delete info.duration_ms;
  }
  expect(sent()).toEqual(stored);

  await server.send('pause 0');
  await expect.poll(() => sent()[3]?.track_metadata.track_name).toBe('After');
});

test('--local has its counts and undo steps, and its daemon is stopped', async () => {
  const { env, music, localFolder, localSocket, setDaemonPid } = sampleHome('0.2.0');
  const others = [
    { file: 'a.flac', duration: 3, tags: {} },
    { file: 'Book.flac', duration: 1800, tags: {} },
  ];
  // An empty music folder is like a drive that is away, so nothing is scanned again.
  mkdirSync(music);
  writeFileSync(join(localFolder, 'database'), formatDatabase('mpd', [...SONGS, ...others], []));
  // A daemon is known by its id and its arguments.
  const daemon = spawn(process.execPath, ['-e', 'process.stdin.resume()', 'daemon', 'local']);
  const exit = once(daemon, 'exit');
  setDaemonPid(Number(daemon.pid));
  onTestFinished(async () => {
    if (!daemon.signalCode) await tacet(env, 'stop-local').finally(() => daemon.kill());
  });

  const local = (...args: string[]) => tacet(env, '--local', music, ...args);
  expect(await local('queue', '-f', '%file%')).toBe(`a.flac\n${ORCHARD}\nBook.flac\n`);
  expect(await local('search', 'plays:1 | skips:1 sort:file')).toBe(`a.flac\n${ORCHARD}\n`);
  await local('undo');
  expect(await exchange(localSocket, ['playlistinfo'])).toEqual([]);
  await tacet(env, 'stop-local');
  expect(await exit).toEqual([null, 'SIGTERM']);
});

test('edits of tags are taken back, each value under the name that it had', async () => {
  const tags = { Artist: ['Oda Vinter', 'Sigur'], Title: 'Ágætis, live' };
  const { server, run } = await withServer('shed', { songs: [{ file: LIVE, tags }], audio: true });
  await run('undo-list', '2');
  expect(await server.send(`readcomments ${JSON.stringify(LIVE)}`)).toEqual(
    expect.arrayContaining(['ARTIST: Sigur', 'DESCRIPTION: From tape']),
  );
  expect(await server.send('list artist')).toEqual(['Artist: Sigur']);
});
