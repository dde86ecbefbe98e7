import { build } from 'esbuild';
import type { Plugin } from 'vitest/config';
import { fastInk } from '../../scripts/build/fast-ink.mjs';

const ID = '\0shipped-ink';

/** Gives the player the Ink that the build gives it. Stock Ink would take most of the time of each frame. */
export function shippedInk(): Plugin {
  return {
    name: 'shipped-ink',
    enforce: 'pre',
    resolveId: (id) => (id === 'ink' ? ID : undefined),
    async load(id) {
      if (id !== ID) return undefined;
      const { outputFiles } = await build({
        stdin: { contents: "export * from 'ink'", resolveDir: import.meta.dirname },
        bundle: true,
        format: 'esm',
        platform: 'node',
        external: ['react', 'react-reconciler', 'scheduler'],
        plugins: [fastInk()],
        write: false,
      });
      return outputFiles[0].text;
    },
  };
}
