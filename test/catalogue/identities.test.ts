import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openBackend } from '../../src/backend/open-backend.ts';
import { MpdClient } from '../../src/mpd/index.ts';
import { Catalogue } from '../../src/store/catalogue/catalogue.ts';
import { ServerChanges } from '../../src/store/session/server-changes.ts';
import { Tasks } from '../../src/system/tasks.ts';
import { mopidyUri, startMopidy } from '../support/mopidy.ts';
import { type MpdOptions, startMpd } from '../support/mpd-server.ts';
import { startRelay } from '../support/relay.ts';
import { manySongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

/** A catalogue that hears of no changes, as in a shell command. */
async function openCatalogue(address: { host: string; port?: number }, folder = temporaryFolder()) {
  const client = new MpdClient(address);
  onTestFinished(() => client.close());
  await client.connect();
  return new Catalogue({
    backend: openBackend(client, { findPlaylistFolders: async () => [] }),
    tasks: new Tasks(() => undefined),
    changes: new ServerChanges(),
    login: () => address,
    cacheFile: (kind) => ({ folder, server: 'test', kind }),
  });
}

async function start(options: MpdOptions) {
  const mpd = await startMpd(options);
  const relay = await startRelay(mpd);
  onTestFinished(() => relay.close().then(mpd.stop));
  const catalogue = await openCatalogue({ host: '127.0.0.1', port: relay.port });
  const lookups = () => relay.sent().split('lsinfo ').length - 1;
  return { mpd, catalogue, lookups };
}

const filesOf = (songs: readonly { file: string }[]) => songs.map(({ file }) => file);

test('lookups and the catalogue give the same identities, whatever the ids look like', async () => {
  const odd = [
    '1234-5',
    '0000000A-0002-4000-8000-00000000000B',
    '00000000-0000-0000-0000-000000000000',
    ['a', 'b'],
  ];
  const songs = [
    ...manySongs(4200),
    ...odd.map((id, index) => ({ file: `odd/${index}.flac`, tags: { MUSICBRAINZ_TRACKID: id } })),
    { file: 'bare.flac', tags: {} },
  ];
  const { catalogue, lookups } = await start({ songs });
  const some = filesOf(songs).slice(-600);
  const lookedUp = await catalogue.identitiesAt(some);
  expect([lookedUp.size, lookups(), catalogue.contents]).toEqual([600, 600, undefined]);

  const all = await catalogue.identitiesAt(filesOf(songs));
  expect([all.size, lookups()]).toEqual([songs.length, 600]);
  expect(some.map((file) => all.get(file))).toEqual(some.map((file) => lookedUp.get(file)));
  const { file, duration, tags } = manySongs(1)[0];
  expect(all.get(file)).toEqual({
    file,
    duration,
    title: tags.Title,
    artist: tags.Artist,
    album: tags.Album,
    number: '1',
    disc: '1',
    date: tags.Date,
    modified: 1_700_000_000,
    recordingId: tags.MUSICBRAINZ_TRACKID,
    releaseTrackId: tags.MUSICBRAINZ_RELEASETRACKID,
    albumId: tags.MUSICBRAINZ_ALBUMID,
  });
  expect([...catalogue.contents.table.tags.keys()].filter((tag) => tag.endsWith('TRACKID'))).toEqual([]);
});

const SHEET = `FILE "image.flac" WAVE
  TRACK 01 AUDIO
    TITLE "One"
    INDEX 01 00:00:00
  TRACK 02 AUDIO
    TITLE "Two"
    INDEX 01 00:02:00
`;
const SHORT_SONGS = manySongs(40).map((song) => ({ ...song, duration: 1 }));

test('cue tracks and the file that they hide are found, and what is no song of the library is left out', async () => {
  const songs = [...SHORT_SONGS, { file: 'rip/image.flac', duration: 5, tags: { Title: 'Whole' } }];
  const { mpd, catalogue } = await start({ songs, audio: true, files: { 'rip/disc.cue': SHEET } });
  const absolute = join(mpd.musicDirectory, 'rip/image.flac');
  const others = [
    '',
    'rip',
    'gone.flac',
    'a/../b',
    'a\nb',
    `http://127.0.0.1:${mpd.port}/`,
    absolute,
    `file://${absolute}`,
  ];
  const paths = ['rip/disc.cue/track0002', 'rip/image.flac', ...others];
  const lookedUp = await catalogue.identitiesAt(paths);
  expect([...lookedUp.values()].map(({ title, duration }) => [title, duration])).toEqual([
    ['Two', 3],
    ['Whole', 5],
  ]);

  await catalogue.read();
  const listed = await catalogue.identitiesAt([...paths, ...filesOf(SHORT_SONGS)]);
  expect(listed.size).toBe(2 + SHORT_SONGS.length);
  expect(paths.map((file) => listed.get(file))).toEqual(paths.map((file) => lookedUp.get(file)));
});

test('a change of which no event told is seen', async () => {
  const { mpd, catalogue } = await start({ songs: SHORT_SONGS, audio: true });
  const [first, second] = SHORT_SONGS;
  await catalogue.read();
  renameSync(join(mpd.musicDirectory, first.file), join(mpd.musicDirectory, second.file));
  await mpd.send('rescan');
  await expect.poll(async () => (await mpd.send('status')).join()).not.toContain('updating_db');
  const found = await catalogue.identitiesAt(filesOf(SHORT_SONGS));
  expect([found.has(first.file), found.get(second.file)?.title]).toEqual([false, first.tags.Title]);
});

test('Mopidy is asked song by song', async () => {
  const mopidy = await startMopidy({ songs: SHORT_SONGS });
  onTestFinished(() => mopidy.stop());
  const catalogue = await openCatalogue({ host: mopidy.socket });
  const found = await catalogue.identitiesAt([
    ...[...filesOf(SHORT_SONGS), 'gone.flac'].map(mopidyUri),
    'plain.flac',
  ]);
  expect([...found.values()].map(({ title }) => title)).toEqual(SHORT_SONGS.map(({ tags }) => tags.Title));
});
