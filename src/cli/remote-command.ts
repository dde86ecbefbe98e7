import type { Streams } from '../commands/command.ts';
import { wholeNumber } from '../commands/values.ts';
import { callPlayer } from '../host/remote/call.ts';
import { HIGHEST_PID } from '../host/remote/folder.ts';
import { UsageError } from '../system/usage-error.ts';

export async function runRemoteCommand({ env, options, printOne }: Streams, typed: string): Promise<void> {
  const line = typed.replace(/^\s*:/, '');
  if (line.trim() === '') throw new UsageError('LINE is empty; give what you would type after ":"');
  const pid = typeof options.pid === 'string' ? wholeNumber(options.pid, 'a pid', 1, HIGHEST_PID) : undefined;
  const partition = typeof options.partition === 'string' ? options.partition : undefined;
  const { done, message } = await callPlayer(env, { pid, partition }, line);
  if (!done) throw new Error(message ?? 'Not done');
  if (message !== undefined) await printOne({ json: {}, text: message });
}
