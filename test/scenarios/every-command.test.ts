import { afterEach, expect, test, vi } from 'vitest';
import type { Command } from '../../src/commands/command.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { SCREENS } from '../../src/model/layout/screens.ts';
import { openPlayer, type TestPlayer } from '../support/player.ts';
import { watchForTrouble } from '../support/trouble.ts';

/** Arguments that are right in themselves, so that the command gets as far as the state of the server. */
const ARGUMENTS: Record<string, string> = {
  screen: 'queue',
  seek: '+5',
  volume: '+5',
  'scroll-lyrics': 'down',
  sleep: '30m',
  row: '3',
  rate: '3',
  copy: 'name',
  sort: 'title',
  priority: '9',
  'random-add': '2',
  load: 'mix',
  import: '~/none.m3u',
  output: 'enable Silence',
  partition: 'switch default',
  crossfade: '2',
  'mixramp-delay': '2',
  'mixramp-db': '-17',
  server: 'other',
  mount: 'nas none://nas',
  unmount: 'nas',
  move: '1',
  'nudge-lyrics': 'later',
  run: 'true',
  tag: 'album Other',
  untag: 'album',
  'tags-from-names': '%title%',
};
/** What fits beside the mark of an error at 80 columns. */
const SHORT = 77;

async function runEveryCommand(tacet: TestPlayer, screens: readonly string[], reset: string[] = []) {
  const expectNoTrouble = watchForTrouble(tacet);
  const suspend = vi.spyOn(tacet.terminal, 'suspend').mockImplementation(() => undefined);
  const { store, actions } = tacet.context;
  const tooLong: string[] = [];
  for (const screen of screens) {
    for (const { name } of COMMANDS) {
      const line = `${name} ${ARGUMENTS[name] ?? ''}`;
      if (reset.length > 0) await tacet.other(...reset);
      actions.showScreen(screen);
      actions.closePrompt();
      actions.dismissAll();
      await tacet.press(`:${line}<Enter>`);
      const message = store.getState().message?.text.replace(tacet.env.HOME, '~') ?? '';
      expect(message, `${line} needs an entry in ARGUMENTS`).not.toContain('usage:');
      if (message.length > SHORT) tooLong.push(`${line}: ${message}`);
      expectNoTrouble(`${line} on ${screen}`);
    }
  }
  expect(suspend, 'keys were answered throughout').toHaveBeenCalledTimes(screens.length);
  expect(tooLong).toEqual([]);
}

const env = { EDITOR: 'true' };
afterEach(() => void vi.restoreAllMocks());

test('on an empty queue every command gives a short message or nothing', async () => {
  await runEveryCommand(await openPlayer({ env, setup: [] }), ['queue', 'playing'], ['clear']);
});

test('with nothing playing every command gives a short message or nothing', async () => {
  const tacet = await openPlayer({ env, audio: true });
  await runEveryCommand(tacet, ['queue', 'playing'], ['clear', 'add A.flac', 'add B.flac', 'add C.flac']);
});

test('while disconnected every command gives a short message or nothing, on every screen', async () => {
  const tacet = await openPlayer({ env });
  await tacet.mpd.kill();
  await expect.poll(() => tacet.context.store.getState().connection.phase).toBe('down');
  await runEveryCommand(tacet, SCREENS);
});

test.each([
  ['throws a TypeError', () => JSON.parse('null').field, /TypeError/],
  ['rejects with a RangeError', async () => 'x'.repeat(-1), /RangeError/],
  ['shows a missing value', () => Promise.reject(new Error('Cut NaN songs')), /On screen/],
])('a command that %s is noticed', async (_, run, sign) => {
  const tacet = await openPlayer();
  const expectNoTrouble = watchForTrouble(tacet);
  vi.spyOn(COMMANDS.find(({ name }) => name === 'stop') as Command, 'run').mockImplementation(run);
  await tacet.press('s');
  expect(() => expectNoTrouble('s')).toThrow(
    expect.objectContaining({ actual: expect.arrayContaining([expect.stringMatching(sign)]) }),
  );
});
