import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { sequencerFor } from './test/setup/file-order.ts';
import { shippedInk } from './test/setup/shipped-ink.ts';

/** They need stock Ink, or change what a module is when it loads, which no other file may see. */
const ISOLATED = [
  'test/catalogue/never-wrong.test.ts',
  'test/components/app.test.tsx',
  'test/terminal/fast-ink.test.ts',
  'test/text/text.test.ts',
];

/** The projects do not use `extends`, since a `maxWorkers` that they inherited would override `--maxWorkers`. */
const COMMON = {
  // The demo and --local stay off the speakers.
  env: { TACET_AUDIO_OUTPUT: 'null' },
  setupFiles: ['test/setup/only-loopback.ts', 'test/setup/spare-servers.ts'],
  // Tests wait on conditions, so long limits cost nothing until one fails.
  testTimeout: 60_000,
  hookTimeout: 60_000,
  expect: { poll: { timeout: 20_000, interval: 20 } },
  restoreMocks: true,
};

export default defineConfig({
  test: {
    globalSetup: ['test/setup/build.ts'],
    sequence: { sequencer: sequencerFor(process.argv) },
    // Each worker runs an mpd as well, and spends much of its time waiting for it.
    maxWorkers: Math.max(3, Math.floor(availableParallelism() / 2)),
    projects: [
      // Loading and warming up the player anew for each file would take a third of the run.
      {
        plugins: [shippedInk()],
        oxc: { jsx: { development: false } },
        resolve: {
          alias: [
            {
              find: /^[./]+\/system\/start-worker\.ts$/,
              replacement: join(import.meta.dirname, 'test/setup/shipped-workers.ts'),
            },
          ],
        },
        test: {
          ...COMMON,
          name: 'shared',
          setupFiles: [...COMMON.setupFiles, 'test/setup/shipped-react.ts', 'test/setup/no-leaks.ts'],
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ISOLATED,
          isolate: false,
        },
      },
      { test: { ...COMMON, name: 'isolated', include: ISOLATED } },
    ],
  },
});
