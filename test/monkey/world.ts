import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { configWith, liveAt } from '../config/files.ts';
import { serverWith } from '../mpd/setup.ts';
import { mountingIn, startRadioAndStorage } from '../servers/webdav.ts';
import { openDaemon } from '../support/daemon.ts';
import { BLUE, pngOf, RED, twoTone } from '../support/images.ts';
import { letterSongs, openPlayer } from '../support/player.ts';
import { awkwardSongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { toneFile } from '../support/tones.ts';

export const OWN_SCREEN = 'stage';
export const LAYOUTS = [
  ['stage = "cover | (details / next:3 / lyrics / spectrum)"', 'library = "library | queue:40%"'],
  ['stage = "(search / playlists) | (queue / waveform:4)"', 'playing = "files | lyrics"'],
  ['stage = "server:30 | library"', 'queue = "spectrum:3 / (next | queue | files)"'],
];

/** For `:tags`. It changes titles, and garbles one album. */
const EDITOR = `sed -i -e 's/^Title: /&Re /' -e 's/^Album: Widths/Album Widths/'`;

/** The first two end by themselves, and so are counted. */
const SONGS = [
  ...awkwardSongs,
  ...letterSongs(6).map((song, at) => (at < 2 ? { ...song, duration: 2 } : song)),
];

function startServer(folder: string) {
  return serverWith({
    songs: SONGS,
    audio: true,
    files: {
      'tone.flac': toneFile(440),
      'cover.png': pngOf(twoTone(RED, BLUE)),
      'C.lrc': '[00:00.00]Carry me over\n[00:01.00]夜のフェリー\n',
    },
    playlists: { mix: ['A.flac', 'gone.flac', 'duet.flac', 'A.flac'], "it's late": ['wide/cjk.flac'] },
    config: {
      ...mountingIn(folder),
      audio_output: [
        { type: 'null', name: 'Silence', mixer_type: 'software' },
        { type: 'fifo', name: 'Fifo', path: join(folder, 'fifo'), format: '44100:16:2' },
      ],
    },
  });
}

/** A player with every feature turned on, and a web server for its stations and mounts. The seed varies the rest. */
export async function openWorld(preset: string, seed: number) {
  const folder = temporaryFolder();
  const [web, mpd] = await Promise.all([startRadioAndStorage(onTestFinished), startServer(folder)]);
  const config = (layouts: number) => `
    preset = "${preset}"
    lean = ${seed % 3 === 0}
    music_directory = "${mpd.musicDirectory}"
    ${seed % 7 < 3 ? `playlist_directory = "${mpd.playlistDirectory}"` : ''}
    visualiser.source = "${join(folder, 'fifo')}"
    lyrics.url = "${web}"
    listening = { count = true, resume_minutes = 1 }
    queue = { album_headers = ${seed % 4 < 2}, columns = ["position", "artist", "title", "plays", "played", "time"] }
    smart = { loved = "-rating:1-2 -played:1h sort:random limit:9", often = "plays:1+ sort:-plays" }
    [keys]
    w = ["1,3 cut", "reverse"]
    W = ["g/artist/ yank", "screen playlists", "in", "paste"]
    Q = ["select-album", "up-next", "next", "undo"]
    T = ["split library", "next-pane", "add", "again"]
    [layout]
    ${LAYOUTS[layouts].join('\n')}`;
  const path = configWith(config(seed % LAYOUTS.length));
  const liveConfig = await liveAt(path);
  expect(liveConfig.problem).toBeUndefined();

  const tacet = await openPlayer({ mpd, env: { EDITOR }, rows: 14, liveConfig, lag: seed % 2 ? 0 : 4 });
  if (seed % 4 === 3) await openDaemon(mpd, liveConfig.settings);
  writeFileSync(join(tacet.env.HOME, 'list.m3u'), 'B.flac\nnowhere.flac\n');
  // An edit that is not applied is kept there.
  vi.stubEnv('TMPDIR', folder);
  return { ...tacet, web, saveLayouts: (layouts: number) => writeFileSync(path, config(layouts)) };
}

export type World = Awaited<ReturnType<typeof openWorld>>;
