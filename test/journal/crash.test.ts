// Each kind of write is killed at every moment at which something lasting happens, and so is its undo. Whatever that
// leaves, a new tacet's undo gives back the state before, and its redo the state after.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { shellWith } from '../cli/shell.ts';
import { letterSongs } from '../support/player.ts';
import { runOnPty } from '../support/pty.ts';
import { startRelay } from '../support/relay.ts';
import { files, type Machine, machine, randomFrom, scanned } from './world.ts';

const SEED = Number(process.env.TACET_CRASH_SEED ?? 21);
const PRELOAD = `--require ${JSON.stringify(join(import.meta.dirname, 'crash.cjs'))}`;

/** The queue has repeats, so that a row can be mistaken for another of its song. */
async function world(options: { audio?: boolean; isFar?: boolean }) {
  const random = randomFrom(SEED);
  const some = (length: number) => files(Array.from({ length }, () => 'ABCD'[random(4)]).join(''));
  const m = await machine({ songs: letterSongs(4), audio: options.audio, playlists: { Mix: some(3) } });
  await m.mpd.send(...some(3).map((file) => `add ${file}`), 'prio 9 1', 'sticker set song A.flac rating 4');
  const relay = options.isFar ? await startRelay(m.mpd) : undefined;
  onTestFinished(() => relay?.close());
  // Behind the relay tacet cannot find the playlist folder, and edits through MPD.
  const env = relay ? { ...m.env, MPD_HOST: '127.0.0.1', MPD_PORT: `${relay.port}` } : m.env;
  return { ...m, ...shellWith(env) };
}

const doomed = ({ env }: Machine, at: number) => ({ ...env, NODE_OPTIONS: PRELOAD, CRASH_AT: `${at}` });

/** Gives whether it was killed. */
async function runUntil(m: Machine, at: number, args: string[]) {
  const { status, stderr } = await shellWith(doomed(m, at)).tacet(...args);
  if (status !== null) expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  await scanned(m.mpd);
  return status === null;
}

const isApplied = (m: Machine) => m.steps().some((path) => !path.includes('.undone.'));

async function checkEveryCut(m: Machine, write: (at: number) => Promise<boolean>, undoes = true) {
  const before = await m.everything();
  await write(0);
  const after = await m.everything();
  expect(after).not.toEqual(before);
  const goTo = async (way: 'undo' | 'redo', where: string) => {
    await m.output(way);
    expect(await m.everything(), `${way} after a kill ${where}`).toEqual(way === 'undo' ? before : after);
  };

  let at = 1;
  for (; undoes && (await runUntil(m, at, ['undo'])); at++) {
    // A step that was cut off can go either way.
    if (isApplied(m) && (at % 2 === 1 || m.steps().some((path) => path.includes('.applied.'))))
      await goTo('undo', `at ${at} of undo`);
    await goTo('redo', `at ${at} of undo`);
  }
  if (!undoes) await m.output('undo');
  expect(await m.everything()).toEqual(before);

  for (at = 1; await write(at); at++) {
    if (!isApplied(m)) {
      expect(await m.everything(), `a kill at ${at}, before the log`).toEqual(before);
      continue;
    }
    await goTo('undo', `at ${at}`);
    if (!undoes) continue;
    await goTo('redo', `at ${at}`);
    await goTo('undo', `at ${at}, again`);
  }
  // Before the log, after it, at a change, and before and after the step is closed.
  expect(at).toBeGreaterThan(5);
}

test.each([
  ['add B.flac A.flac', {}],
  ['cut --rows 2,4-5', {}],
  ['clear', {}],
  ['sort -- -title', {}],
  ['priority 7 --rows 1-2', {}],
  ['rate 3 --rows 1-3', {}],
  ['save Mix --force', {}],
  ['save New', { isFar: true }],
  ['add-to Mix --rows 1-2', { isFar: true }],
  ['delete-playlist Mix', {}],
  ['rename-playlist Mix Other', {}],
  ['save-search Best rating:5', {}],
  ['tag genre Folk --where track:1-2', { audio: true }],
])(
  'tacet %s',
  async (line, options) => {
    const m = await world(options);
    await checkEveryCut(m, (at) => runUntil(m, at, line.split(' ')));
  },
  240_000,
);

test('a chain of keys in the player', async () => {
  const m = await world({});
  const config = join(m.home, 'config.toml');
  writeFileSync(config, '[keys]\nw = ["1 rate 5", "2,3 cut", "save New"]');
  const press = async (at: number) => {
    const { pty, shows, exit } = runOnPty(['--config', config], doomed(m, at));
    const signal = new Promise((resolve) => pty.onExit((ending) => resolve(ending.signal)));
    await shows('7 songs');
    pty.write('wq');
    await exit;
    return Boolean(await signal);
  };
  await checkEveryCut(m, press, false);
}, 240_000);
