import type { Command, ConnectionSetup } from './command.ts';

export function emptySetup(): ConnectionSetup {
  return {
    password: undefined,
    partition: undefined,
    binaryLimit: undefined,
    tagTypes: [],
    features: [],
    subscriptions: new Map(),
    revision: 0,
    settings(): Command<unknown>[] {
      return [this.partition, this.binaryLimit, ...this.tagTypes, ...this.features].filter(
        (command) => command !== undefined,
      );
    },
  };
}

/** Adds a step to a series of `enable` and `disable` commands, where only the last of equal steps counts. */
export function withStep(steps: readonly Command<unknown>[], step: Command<unknown>): Command<unknown>[] {
  return [...steps.filter(({ line }) => line !== step.line), step];
}
