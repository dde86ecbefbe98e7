import type { Command } from './command.ts';

/** What MPD forgets with each connection, kept as the commands that set it up again. */
export class Session {
  password: Command<unknown> | undefined;
  partition: Command<unknown> | undefined;
  binaryLimit: Command<unknown> | undefined;
  tagTypes: Command<unknown>[] = [];
  features: Command<unknown>[] = [];
  readonly subscriptions = new Map<string, Command<unknown>>();
  /** Goes up with each change, which tells a side connection that it is out of date. */
  revision = 0;

  /** Everything but the password and the subscriptions. */
  settings(): Command<unknown>[] {
    return [this.partition, this.binaryLimit, ...this.tagTypes, ...this.features].filter(
      (command) => command !== undefined,
    );
  }
}

/** Adds a step to a series of `enable` and `disable` commands, where only the last of equal steps counts. */
export function withStep(steps: readonly Command<unknown>[], step: Command<unknown>): Command<unknown>[] {
  return [...steps.filter(({ line }) => line !== step.line), step];
}
