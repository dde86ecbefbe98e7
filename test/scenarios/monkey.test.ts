// A longer run: TACET_MONKEY_SEEDS=100-150 npx vitest run test/scenarios/monkey
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { PRESETS } from '../../src/commands/input/presets.ts';
import { greets } from '../../src/host/daemon.ts';
import { entriesIn } from '../../src/model/entry.ts';
import { SCREENS } from '../../src/model/layout/screens.ts';
import { queueList } from '../../src/store/ui/browsers.ts';
import { bursts, type Step } from '../monkey/steps.ts';
import { ESC } from '../monkey/words.ts';
import { OWN_SCREEN, openWorld, type World } from '../monkey/world.ts';
import { field, openPlayer } from '../support/player.ts';
import { forbidLeavingTheTest, watchForTrouble } from '../support/trouble.ts';

const [FIRST_SEED = 1, LAST_SEED = FIRST_SEED] = process.env.TACET_MONKEY_SEEDS?.split('-').map(Number) ?? [];
const BURSTS_A_SCREEN = 2;
const REFUSED_OR_CRASHED = /ACK|ECONN|EPIPE|closed the connection/;
const VISITED = [...SCREENS, OWN_SCREEN];

async function take(step: Step, tacet: World) {
  if ('bytes' in step) await tacet.send(step.bytes);
  // Typed ahead, it would mostly be dropped along with a key that fails.
  else if ('errand' in step) await tacet.player.settled().then(() => tacet.send(step.errand));
  else if ('size' in step) await tacet.resize(...step.size);
  else if ('layouts' in step) tacet.saveLayouts(step.layouts);
  // The other client cannot know what is left, so MPD may refuse it.
  else await tacet.mpd.send(step.outside).catch((error) => expect(error.message).toMatch(REFUSED_OR_CRASHED));
}

async function play(burst: Step[], tacet: World) {
  // Neighbouring keys share a packet, as they do when typed ahead, which also saves frames.
  let packet = '';
  for (const [index, step] of burst.entries()) {
    if ('bytes' in step) packet += step.bytes;
    if ('bytes' in step && 'bytes' in (burst[index + 1] ?? {})) continue;
    await take('bytes' in step ? { bytes: packet } : step, tacet);
    packet = '';
  }
  await tacet.settled();
}

/** The test's own time limit would not say which keys hung. */
function inTime(work: Promise<void>, context: string) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`The player never settles. ${context}`)), 60_000);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** MPD 0.23 has crashed in its scanning thread just after a mount. The player has to live through that. */
async function reviveServer({ mpd, context, settled }: World) {
  if (await greets(mpd.socket, 30_000)) return;
  console.warn('mpd has crashed, and is started again');
  await mpd.restart();
  context.connection.connectNow();
  await expect.poll(() => context.store.getState().connection.phase).toBe('up');
  await settled();
}

async function queuesOfBoth({ context, mpd }: World) {
  const state = context.store.getState();
  const lines = await mpd.send(
    `partition ${JSON.stringify(state.status?.partition ?? 'default')}`,
    'playlistinfo',
  );
  const ids = field(lines, 'Id');
  return {
    shown: entriesIn(queueList(state)?.items ?? []).map(({ id, track }) => `${id} ${track.file}`),
    server: field(lines, 'file').map((file, index) => `${ids[index]} ${file}`),
  };
}

afterEach(() => void vi.restoreAllMocks());

test('the monkey can add no URL but its own, even one that it builds with editing keys', async () => {
  forbidLeavingTheTest('none://own/');
  const tacet = await openPlayer();
  for (const line of ['none:/x<BS>/y', 'none://own/<BS>er/', 'xnone://own/', 'none://own/ none://y']) {
    tacet.context.actions.dismissAll();
    await tacet.press(`:add ${line}<Enter>`);
    expect(tacet.footer(), line).toContain('Not in this test');
  }
  await tacet.press(':add none://own/y<Enter>');
  expect(tacet.footer()).not.toContain('Not in this test');
});

const runs = Array.from({ length: LAST_SEED - FIRST_SEED + 1 }, (_, index) => FIRST_SEED + index).flatMap(
  (round) => Object.keys(PRESETS).map((preset, index) => ({ preset, seed: round * 10 + index })),
);

test.each(runs)(
  'no input breaks any screen with the $preset keys, seed $seed',
  async ({ preset, seed }) => {
    const tacet = await openWorld(preset, seed);
    forbidLeavingTheTest(tacet.web);
    const expectNoTrouble = watchForTrouble(tacet);
    const musicFiles = () => readdirSync(tacet.mpd.musicDirectory, { recursive: true }).sort();
    const filesAtFirst = musicFiles();
    const state = tacet.context.store.getState;
    const script = fc.sample(fc.noBias(bursts(tacet.context.keymap, tacet.web)), {
      seed,
      numRuns: VISITED.length * BURSTS_A_SCREEN,
    });

    for (const [index, burst] of script.entries()) {
      const screen = VISITED[Math.floor(index / BURSTS_A_SCREEN)];
      const context = `Burst ${index} on ${screen}, after ${JSON.stringify(script.slice(Math.max(0, index - 1), index + 1))}`;
      if (state().screen !== screen) await tacet.press(`:screen ${screen}<Enter>`);
      expect(state().screen, `Keys are blocked. ${context}`).toBe(screen);
      await inTime(play(burst, tacet), context);
      await reviveServer(tacet);
      await vi.waitFor(
        async () => {
          const { shown, server } = await queuesOfBoth(tacet);
          expect(shown, context).toEqual(server);
        },
        { timeout: 10_000 },
      );
      for (let tries = 0; tries < 3 && (state().prompt || state().prefix.length > 0); tries++)
        await tacet.press(ESC);
      await tacet.send(':');
      expect(state().prompt?.question.label, `Keys are blocked. ${context}`).toBe(':');
      await tacet.send('<BS>');
      expectNoTrouble(context);
    }
    await tacet.settled();
    expect(musicFiles(), 'The tag editor has lost a file or left a copy').toEqual(filesAtFirst);
  },
  180_000,
);
