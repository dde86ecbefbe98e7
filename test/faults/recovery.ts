import { expect } from 'vitest';
import { queueList } from '../../src/store/ui/browsers.ts';
import type { TestPlayer } from '../support/player.ts';

type Attached = Pick<TestPlayer, 'context' | 'player' | 'settled'>;

export const phase = (t: Attached) => t.context.store.getState().connection.phase;

/** Spares a test that cuts the link again and again the growing waits between attempts. */
export function reconnectAtOnce({ context }: Attached) {
  context.store.subscribe(({ connection }, previous) => {
    if (connection !== previous.connection && connection.phase === 'down')
      setTimeout(() => context.connection.connectNow(), 10);
  });
}

/** Waits until the player is connected and at rest, without a request of its own that a trap could catch. */
export async function recovered(t: Attached) {
  do {
    await expect.poll(() => phase(t), { interval: 5 }).toBe('up');
    await t.player.settled();
  } while (phase(t) !== 'up');
}

/** The files of the queue's list, those scrolled out of view included. */
export const shownFiles = (t: Attached) =>
  queueList(t.context.store.getState())?.shown.map((item) => (item.kind === 'song' ? item.track.file : ''));

/** Places to cut a conversation of `bytes` bytes: its very start, its last byte, and evenly between. */
export const cutPoints = (bytes: number, between: number) => [
  0,
  3,
  ...Array.from({ length: between }, (_, n) => Math.floor((bytes * (n + 1)) / (between + 1))),
  bytes - 1,
];
