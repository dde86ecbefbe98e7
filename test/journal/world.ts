import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { shellWith } from '../cli/shell.ts';
import { borrowMpd } from '../support/borrow-mpd.ts';
import type { MpdOptions, TestMpd } from '../support/mpd-server.ts';
import { attachPlayer, field, letterSongs } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

export const files = (letters: string) => [...letters].map((letter) => `${letter}.flac`);

/** Numbers from 0 up to a limit, the same for the same seed. */
export function randomFrom(seed: number) {
  let state = seed * 2_654_435_761;
  return (limit: number) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export async function scan(mpd: TestMpd) {
  await mpd.send('update');
  await scanned(mpd);
}

export function scanned(mpd: TestMpd) {
  return expect.poll(async () => field(await mpd.send('status'), 'updating_db'), { interval: 5 }).toEqual([]);
}

/** One server with the songs A to F queued, and one state folder, for any number of players and shell commands. */
export async function machine(options: MpdOptions = {}) {
  const mpd = await borrowMpd({ songs: letterSongs(6), ...options });
  await mpd.send('add /');
  const state = temporaryFolder();
  const letters = async (listing = 'playlistinfo') =>
    field(await mpd.send(listing), 'file')
      .map((file) => /(\w)\.flac$/.exec(file)?.[1])
      .join('');
  const ratings = async () =>
    (await mpd.send('sticker find song "" rating'))
      .join(' ')
      .replace(/file: |\.flac sticker: rating/g, '')
      .split(' ')
      .sort()
      .join(' ');
  return {
    mpd,
    state,
    ...shellWith(isolatedEnv({ MPD_HOST: mpd.socket, XDG_STATE_HOME: state })),
    letters,
    ratings,
    /** The files of the steps, oldest first. */
    steps() {
      const root = join(state, 'tacet/undo/2');
      const names = existsSync(root) ? readdirSync(root, { recursive: true, encoding: 'utf8' }) : [];
      return names
        .filter((name) => name.endsWith('.step'))
        .sort()
        .map((name) => join(root, name));
    },
    /** All that undo answers for. */
    async everything() {
      const smart = join(state, 'tacet/smart-playlists.json');
      return {
        queue: (await mpd.send('playlistinfo')).filter((line) => /^(file|Prio|Range):/.test(line)).join(' '),
        ratings: await ratings(),
        tags: (await mpd.send('listallinfo')).filter((line) => /^(file|Title|Genre):/.test(line)).join(' '),
        playlists: readdirSync(mpd.playlistDirectory)
          .sort()
          .map((name) => `${name}: ${readFileSync(join(mpd.playlistDirectory, name))}`),
        smart: existsSync(smart) ? JSON.parse(readFileSync(smart, 'utf8')).playlists : [],
        leftovers: readdirSync(mpd.musicDirectory).filter((name) => name.endsWith('.tmp')),
      };
    },
    async open() {
      const t = attachPlayer({ host: mpd.socket }, { env: { XDG_STATE_HOME: state } });
      await t.shows(/songs?\b|empty/);
      await t.settled();
      return t;
    },
  };
}

export type Machine = Awaited<ReturnType<typeof machine>>;
