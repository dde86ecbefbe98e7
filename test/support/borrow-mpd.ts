import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { playlistFiles, writeFiles } from '../../src/system/files.ts';
import { type MpdOptions, startMpd, type TestMpd } from './mpd-server.ts';

const RESET = [
  ...['clear', 'clearerror', 'setvol 100', 'crossfade 0', 'replay_gain_mode off'],
  ...['repeat 0', 'random 0', 'single 0', 'consume 0'],
];
const QUESTIONS = ['status', 'stats', 'outputs', 'channels', 'listmounts', 'listpartitions'];
/** No command sets these back. Nor does one set back the next song id. */
const COUNTERS = /^(playlist|uptime|playtime|lastloadedplaylist):/;

const spares = new Map<string, { mpd: TestMpd; asNew: string }>();

/** Sets back what can be, and describes all else that a test could have changed. */
async function reset(mpd: TestMpd) {
  const answers = (await mpd.send(...RESET, ...QUESTIONS)).filter((line) => !COUNTERS.test(line));
  for (const name of readdirSync(mpd.playlistDirectory))
    rmSync(join(mpd.playlistDirectory, name), { recursive: true });
  const files = readdirSync(mpd.directory, { recursive: true, encoding: 'utf8' })
    .filter((path) => !['state', 'mpd.log'].includes(path))
    .map((path) => {
      const { ino, mode, uid, gid, ctimeMs } = statSync(join(mpd.directory, path));
      return [path, ino, mode, uid, gid, path === 'playlists' || ctimeMs];
    });
  const failedToPlay = readFileSync(join(mpd.directory, 'mpd.log'), 'utf8').includes('Failed to decode');
  return JSON.stringify([answers, files, failedToPlay]);
}

/**
 * A private mpd for the current test. Starting one takes more work than most tests do, so a plain one that is as
 * good as new goes on to the next test of the file that asks for the same songs. Its ids need not start at 1.
 */
export async function borrowMpd(options: MpdOptions = {}) {
  const { songs, audio, playlists = {}, config, files, mixer, stickers, playlistDirectory } = options;
  if (
    [config, files, mixer, stickers, playlistDirectory, options.failsToPlay].some((set) => set !== undefined)
  ) {
    const mpd = await startMpd(options);
    onTestFinished(() => mpd.stop());
    return mpd;
  }
  const key = JSON.stringify([songs, audio]);
  const spare = spares.get(key);
  spares.delete(key);
  const mpd = spare?.mpd ?? (await startMpd({ songs, audio }));
  const asNew = spare?.asNew ?? (await reset(mpd));
  onTestFinished(async () => {
    // The test may have ended it.
    const now = await reset(mpd).catch(() => undefined);
    if (now === asNew && !spares.has(key)) spares.set(key, { mpd, asNew });
    else await mpd.stop();
  });
  writeFiles(mpd.playlistDirectory, playlistFiles(playlists));
  return mpd;
}

export async function stopSpareServers() {
  const stopping = [...spares.values()].map(({ mpd }) => mpd.stop());
  spares.clear();
  await Promise.all(stopping);
}
