import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    // The demo and --local stay off the speakers.
    env: { TACET_AUDIO_OUTPUT: 'null' },
    // Tests wait on conditions, so long limits cost nothing until one fails.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
    // Each worker runs an mpd as well, and spends much of its time waiting for it.
    maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
  },
});
