import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { KEPT_TAGS } from '../../src/model/track.ts';
import { type Relay, startRelay } from '../../test/support/relay.ts';
import { tacet } from './clients.ts';
import { type Arena, loaded, open } from './measures.ts';
import type { Program } from './program.ts';

const [BACKSPACE, ESCAPE] = ['\x7f', '\x1b[27u'];

/** The next start is a first one, but for the code cache. */
export function dropCache({ home }: Arena): void {
  rmSync(join(home, '.cache/tacet/servers'), { recursive: true, force: true });
}

/** The cache belongs to an address, so all starts go through one relay. */
export async function withRelay<T>(arena: Arena, use: (relay: Relay) => Promise<T>): Promise<T> {
  const relay = await startRelay(arena.mpd);
  return use(relay).finally(() => relay.close());
}

/** What one listing of the library takes, with the tags that tacet keeps. */
export async function megabytesOfTags({ mpd }: Arena): Promise<number> {
  const known = (await mpd.send('tagtypes')).map((line) => line.slice('tagtype: '.length));
  const kept = `tagtypes enable ${KEPT_TAGS.filter((tag) => known.includes(tag)).join(' ')}`;
  const lines = await mpd.send('tagtypes clear', kept, 'find "(base \\"\\")"');
  return lines.reduce((bytes, line) => bytes + Buffer.byteLength(line) + 1, 0) / 1e6;
}

async function queueLength({ mpd }: Arena): Promise<number> {
  return Number((await mpd.send('status')).find((line) => line.startsWith('playlistlength'))?.slice(16));
}

/** When a filter has gone through the whole queue, and a search has forgiven a typo. */
async function filterAndSearch(program: Program): Promise<number> {
  await program.shows(tacet.loaded);
  program.type('/quiet harbour');
  await program.shows((screen) => /harbour · [1-9][\d,]* of [\d,]+ songs/.test(screen));
  program.type(`${ESCAPE}5quiet harbuor`);
  return program.shows(
    (screen) => /harbuor.* [1-9][\d,]* songs/.test(screen) && !screen.includes('indexing'),
  );
}

export function untilReady(
  arena: Arena,
  relay: Relay,
  client = tacet,
): Promise<{ megabytes: number; time: number }> {
  const before = relay.received();
  const use = async (program: Program) => {
    const time = (await filterAndSearch(program)) - program.started;
    await program.quiet(500);
    return { megabytes: (relay.received() - before) / 1e6, time };
  };
  return open(client, arena, use, relay.port);
}

/** Opens and closes the command line until `isOver`, and gives the longest wait for that. */
async function longestStall(program: Program, isOver: () => boolean): Promise<number> {
  let longest = 0;
  for (let opens = true; !isOver() || !opens; opens = !opens) {
    const sent = performance.now();
    program.type(opens ? ':' : BACKSPACE);
    longest = Math.max(longest, (await program.shows((screen) => /\n ?:.*$/.test(screen) === opens)) - sent);
    await delay(5);
  }
  return longest;
}

/** Reads the queue, filters, searches and sorts. */
export function workout(arena: Arena, port?: number): Promise<{ peakMegabytes: number; stall: number }> {
  const use = async (program: Program) => {
    const stalls = [];
    for (const key of '/e quiet') stalls.push((await program.press(key)).time);
    await program.press(ESCAPE);
    await filterAndSearch(program);
    program.type('\r1gg');
    await program.quiet(300);
    const version = async () => (await arena.mpd.send('status')).find((line) => line.startsWith('playlist:'));
    const unsorted = await version();
    let isSorted = false;
    const watch = async () => {
      for (let seen = unsorted, now = seen; now === unsorted || now !== seen; now = await version()) {
        seen = now;
        await delay(700);
      }
      isSorted = true;
    };
    program.type(':sort -title\r');
    stalls.push((await Promise.all([longestStall(program, () => isSorted), watch()]))[0]);
    return { peakMegabytes: program.peakMegabytes, stall: Math.max(...stalls) };
  };
  return loaded(tacet, arena, use, port);
}

/** Presses a key just after the first screen, at 2 Mbit/s and 80 ms. Gives the time until MPD's queue is shorter. */
export function editOnThinLink(
  arena: Arena,
  relay: Relay,
  key: string,
  pause: number,
): Promise<{ time: number | undefined; saysWaiting: boolean }> {
  const use = async (program: Program) => {
    await delay(pause);
    const [length, sent] = [await queueLength(arena), performance.now()];
    program.type(key);
    while ((await queueLength(arena)) === length) {
      if (performance.now() - sent > 5000)
        return { time: undefined, saysWaiting: program.screen.includes('Waiting') };
      await delay(20);
    }
    return { time: performance.now() - sent, saysWaiting: false };
  };
  relay.setRate(2_000_000);
  relay.setLag(80);
  return open(tacet, arena, use, relay.port).finally(() => {
    relay.setRate(Number.POSITIVE_INFINITY);
    relay.setLag(0);
  });
}
