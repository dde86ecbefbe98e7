import { expect, onTestFinished, test, vi } from 'vitest';
import * as hooks from '../../src/components/hooks.ts';
import { openPlayer } from '../support/player.ts';

/** Every component takes the look, so its callers are the components that have rendered. */
function watchRenders() {
  const rendered = new Set<string>();
  for (const [name, hook] of Object.entries({ useLook: hooks.useLook, useView: hooks.useView })) {
    const spy = vi.spyOn(hooks, name).mockImplementation((...fields) => {
      rendered.add(/at ([A-Z]\w+) .*src\/components/.exec(new Error().stack ?? '')?.[1] ?? 'unknown');
      return hook(...fields);
    });
    onTestFinished(() => spy.mockRestore());
  }
  return rendered;
}

test('a tick of the clock renders the status bar alone, and a step of the cursor leaves it alone', async () => {
  const t = await openPlayer({ audio: true, setup: ['add ""', 'play'] });
  await t.shows(' 0:01 ');
  const rendered = watchRenders();
  await t.shows(/ 0:0[3-9] /);
  expect([...rendered]).toEqual(['StatusBar']);

  await t.other('pause 1');
  rendered.clear();
  await t.send('j');
  expect([...rendered].sort()).toEqual(['ListColumn']);
});
