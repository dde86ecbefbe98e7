import { EventEmitter } from 'node:events';
import { Box, type Instance, render } from 'ink';
import { Component, createElement, type ReactNode } from 'react';
import type { Terminal } from './terminal.ts';

export interface MountedInk {
  /** Renders and draws one frame before it returns. Throws what a component threw. */
  rerender(element: ReactNode): void;
  unmount(): void;
}

interface BoundaryProps {
  onError(error: unknown): void;
  children?: ReactNode;
}

/** Catches errors before Ink does, which would show them on a screen that is about to vanish. */
class Boundary extends Component<BoundaryProps, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override componentDidCatch(error: unknown): void {
    this.props.onError(error);
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}

/** Shows an Ink element on the terminal. Ink lays out whole frames and touches neither input nor modes. */
export function mountInk(
  element: ReactNode,
  terminal: Pick<Terminal, 'size' | 'draw' | 'onResize'>,
): MountedInk {
  let instance: Instance | undefined;
  let current = element;
  let tree: ReactNode;
  let state: 'idle' | 'rendering' | 'unmounted' = 'idle';
  let frame: string | undefined;
  let failure: { error: unknown } | undefined;

  const stream = Object.assign(new EventEmitter(), {
    ...terminal.size,
    write(output: string): boolean {
      if (state === 'idle') terminal.draw(output);
      else frame = output;
      return true;
    },
  });

  function onError(error: unknown): void {
    failure = { error };
    if (state !== 'idle') return;
    // A component updated itself, so there is no caller to throw to.
    process.nextTick(() => {
      throw error;
    });
  }

  function rerender(next: ReactNode): void {
    if (state === 'unmounted') return;
    const { columns, rows } = terminal.size;
    // Given the same tree, React renders only the components that have updates of their own.
    if (!tree || next !== current || columns !== stream.columns) {
      // The width makes a resize a change to the tree, which Ink lays out even where it ignores resize events.
      const page = createElement(Box, { width: columns, flexDirection: 'column' }, next);
      tree = createElement(Boundary, { onError }, page);
    }
    current = next;
    stream.columns = columns;
    stream.rows = rows;
    state = 'rendering';
    frame = undefined;
    try {
      if (instance) instance.rerender(tree);
      else {
        instance = render(tree, {
          stdout: stream as unknown as NodeJS.WriteStream,
          stdin: new EventEmitter() as NodeJS.ReadStream,
          debug: true,
          exitOnCtrlC: false,
          patchConsole: false,
          isScreenReaderEnabled: false,
        });
      }
    } finally {
      state = 'idle';
    }
    if (failure) throw failure.error;
    if (frame !== undefined) terminal.draw(frame);
  }

  rerender(element);
  const stopFollowing = terminal.onResize(() => {
    // Usually the caller of `mountInk` renders for the new size at once, and there is nothing left to do.
    queueMicrotask(() => {
      if (stream.columns !== terminal.size.columns) rerender(current);
    });
  });

  return {
    rerender,
    unmount(): void {
      state = 'unmounted';
      stopFollowing();
      instance?.unmount();
    },
  };
}
