// Usage: [TACET_TEST_MPD=BINARY] npx tsx scripts/record-fixtures.ts [FOLDER]
// Records a private mpd into FOLDER/VERSION, such as fixtures/0.24, in place of what was there.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { commands, Filter, MpdClient, MpdServerError } from '../src/mpd/index.ts';
import { record } from '../src/mpd/testing/index.ts';
import { startMpd } from '../test/support/mpd-server.ts';

const FERRY = 'Crossing/01 Night Ferry.flac';
const SONGS = [
  {
    file: FERRY,
    duration: 305,
    tags: { Title: 'Night Ferry', TitleSort: 'Ferry, Night', Artist: 'The Lamplighters', Mood: 'Calm' },
  },
  {
    file: 'Crossing/02 Second Bell.flac',
    duration: 228,
    tags: { Title: 'Second Bell', Artist: ['The Lamplighters', "Mara's Band"] },
  },
  {
    file: 'Thaw/01 Glass Orchard.flac',
    duration: 372,
    tags: { Title: 'Glass Orchard', Artist: 'Oda Vinter' },
  },
];
/** Every byte, and what would end a reply if it were read as text. */
const COVER = Buffer.concat([Buffer.from([...Array(256).keys()]), Buffer.from('\nOK\n')]);

async function refused(call: Promise<unknown>): Promise<void> {
  const outcome = await call.catch((error: unknown) => error);
  if (!(outcome instanceof MpdServerError))
    throw new Error(`MPD was expected to refuse, but gave ${outcome}`);
}

async function everyVersion(mpd: MpdClient): Promise<void> {
  await mpd.status();
  await mpd.load('Evening');
  await mpd.status();
  await mpd.playlistInfo();
  await mpd.find(Filter.eq('Artist', "Mara's Band"));
  await mpd.albumArt(FERRY);
  await mpd.batch([commands.listPlaylist('Evening'), commands.replayGainStatus()]);
  await mpd.stickerSet('song', FERRY, 'plays', 9);
  await refused(mpd.add('Nowhere.flac'));
}

async function since024(mpd: MpdClient): Promise<void> {
  await mpd.consume('oneshot');
  await mpd.status();

  await mpd.playlistLength('Evening');
  await mpd.listPlaylist('Evening', { start: 1, end: 2 });
  await mpd.listPlaylistInfo('Evening', { start: 2 });
  await mpd.searchPlaylist('Evening', Filter.contains('Title', 'bell'));
  await mpd.playlistMove('Evening', { start: 0, end: 2 }, 1);
  await mpd.listPlaylist('Evening');
  await mpd.save('Evening', 'append');
  await mpd.playlistLength('Evening');
  await mpd.save('Evening', 'replace');
  await mpd.playlistLength('Evening');

  await mpd.searchCount(Filter.contains('Artist', 'lamp'));
  await mpd.searchCountGroups('Artist');
  await mpd.find(Filter.startsWith('Title', 'Night'));
  await mpd.find(Filter.eq('Artist', 'oda vinter', { ignoreCase: true }));
  await mpd.search(Filter.contains('Title', 'bell', { ignoreCase: false }));
  await mpd.find(Filter.addedSince(new Date('2020-01-01')), { sort: 'Added' });
  await mpd.prio(7, 1);
  await mpd.playlistFind(Filter.priority(5));
  await mpd.playlistSearch(Filter.contains('Artist', 'lamp'), { sort: '-Title', window: { end: 1 } });

  await mpd.stickerInc('song', FERRY, 'plays', 3);
  await mpd.stickerDec('song', FERRY, 'plays');
  await mpd.stickerFind('song', '', 'plays', {
    operator: 'gt',
    value: 5,
    sort: 'value_int',
    window: { end: 1 },
  });
  await mpd.stickerSet('playlist', 'Evening', 'note', 'a=b');
  await mpd.stickerFind('playlist', '', 'note');
  await mpd.stickerNames();
  await mpd.stickerTypes();
  await mpd.stickerNamesTypes();

  await mpd.tagTypesAvailable();
  await mpd.tagTypesReset(['Title']);
  await mpd.playlistInfo(0);
  await mpd.protocolAvailable();
  await mpd.protocolEnable(['hide_playlists_in_root']);
  await mpd.protocol();
  await mpd.protocolDisable(['hide_playlists_in_root']);
  await mpd.protocol();
  await mpd.protocolAll();
  await mpd.protocolClear();
}

const fixtures = process.argv[2] ?? fileURLToPath(new URL('../fixtures', import.meta.url));
const server = await startMpd({
  songs: SONGS,
  audio: true,
  files: { 'Crossing/cover.png': COVER },
  playlists: { Evening: SONGS.map(({ file }) => file) },
});
const draft = mkdtempSync(join(tmpdir(), 'tacet-fixtures-'));
try {
  await using recorder = await record(draft, { host: server.socket });
  await using mpd = new MpdClient({ host: recorder.host });
  await everyVersion(mpd);
  await (mpd.atLeast('0.24') ? since024(mpd) : refused(mpd.raw('playlistlength', 'Evening')));
  await mpd.close();
  await recorder.close();
  const folder = join(fixtures, mpd.version.split('.').slice(0, 2).join('.'));
  rmSync(folder, { recursive: true, force: true });
  cpSync(draft, folder, { recursive: true });
  console.log(`Recorded ${folder}`);
} finally {
  rmSync(draft, { recursive: true, force: true });
  await server.stop();
}
