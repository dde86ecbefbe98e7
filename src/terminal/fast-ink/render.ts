import type { Instance } from 'ink';
import { createNode } from 'ink/build/dom.js';
import reconciler from 'ink/build/reconciler.js';
import renderer from 'ink/build/renderer.js';
import type { ReactNode } from 'react';

const LEGACY_ROOT = 0;

function ignore(): void {}

/** Ink's `render` as it acts with `debug: true`, less its input, focus, signal and console handling. */
export function render(
  element: ReactNode,
  { stdout }: { stdout: { columns: number; write(frame: string): unknown } },
): Pick<Instance, 'rerender' | 'unmount'> {
  const root = createNode('ink-root');
  root.onComputeLayout = (): void => {
    root.yogaNode?.setWidth(stdout.columns);
    root.yogaNode?.calculateLayout(undefined, undefined);
  };
  root.onRender = (): void => void stdout.write(renderer(root, false).output);
  // `mountInk` has an error boundary, so React's own reports would only spoil the screen.
  const errorHandlers = [ignore, ignore, ignore, ignore];
  const container = reconciler.createContainer(root, LEGACY_ROOT, null, false, null, 'id', ...errorHandlers);

  function rerender(next: ReactNode): void {
    reconciler.updateContainerSync(next, container, null);
    reconciler.flushSyncWork();
  }

  rerender(element);
  return {
    rerender,
    unmount(): void {
      root.onRender = undefined;
      rerender(null);
    },
  };
}
