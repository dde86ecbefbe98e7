import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { shippedInk } from './test/setup/shipped-ink.ts';
import { SlowFirst } from './test/setup/slow-first.ts';

/** They need stock Ink, or change what a module is when it loads, which no other file may see. */
const ISOLATED = [
  'test/catalogue/never-wrong.test.ts',
  'test/components/app.test.tsx',
  'test/terminal/fast-ink.test.ts',
  'test/text/text.test.ts',
];

export default defineConfig({
  test: {
    // The demo and --local stay off the speakers.
    env: { TACET_AUDIO_OUTPUT: 'null' },
    globalSetup: ['test/setup/build.ts'],
    setupFiles: ['test/setup/only-loopback.ts', 'test/setup/spare-servers.ts'],
    // Tests wait on conditions, so long limits cost nothing until one fails.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
    restoreMocks: true,
    sequence: { sequencer: SlowFirst },
    // Each worker runs an mpd as well, and spends much of its time waiting for it.
    maxWorkers: Math.max(3, Math.floor(availableParallelism() / 2)),
    projects: [
      // Loading and warming up the player anew for each file would take a third of the run.
      {
        extends: true,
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
          name: 'shared',
          setupFiles: ['test/setup/shipped-react.ts'],
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ISOLATED,
          isolate: false,
          unstubEnvs: true,
        },
      },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
  },
});
