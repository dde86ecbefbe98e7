import { explain } from '../backend/errors.ts';
import type { Done, Reply, WriteResult } from '../model/write-result.ts';
import { describeResult } from '../model/write-result.ts';

/** How a command ended, for the footer, the shell or any other caller to present. */
export interface CommandResult {
  readonly status: WriteResult['status'];
  /** Undefined if it has nothing to say. */
  readonly message: string | undefined;
  /** What it threw, if it did. */
  readonly error?: unknown;
  /** Set for a write, whose course its listener has been told of already. */
  readonly write?: WriteResult;
}

export interface Presenter {
  /** What the command has shown as done while the server has yet to answer. */
  claimed?(claim: string): void;
  ended(result: CommandResult): void;
  /** Takes the lines that the command hands on to, whose results would otherwise go to the footer. */
  execute?(line: string): void;
}

export function refusal(error: unknown): CommandResult {
  return { status: 'refused', message: explain(error), error };
}

/** Calls the presenter at once if there is nothing to wait for, so that a message is in its key's frame. */
export function present(reply: Reply, presenter: Presenter): Promise<void> | undefined {
  if (typeof reply !== 'object') return void presenter.ended({ status: 'done', message: reply ?? undefined });
  if ('result' in reply)
    return reply.result.then((write) =>
      presenter.ended({ status: write.status, message: describeResult(reply.claim, write), write }),
    );
  presenter.claimed?.(reply.claim);
  return reply.confirmed.then(
    () => presenter.ended({ status: 'done', message: presenter.claimed ? undefined : reply.claim }),
    (error) => presenter.ended(refusal(error)),
  );
}

/** The result of an action, once all that it set going has ended. */
export function resultOf(action: () => Done): Promise<CommandResult> {
  return new Promise((ended) => {
    (async () => present(await action(), { ended }))().catch((error) => ended(refusal(error)));
  });
}
