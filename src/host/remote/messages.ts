import type { Socket } from 'node:net';
import * as v from 'valibot';
import { parseJson } from '../../system/json.ts';

/** The player speaks first, so one that is suspended is never left a line to run later. */
export const Greeting = v.object({ server: v.string(), partition: v.string() });
export type Greeting = v.InferOutput<typeof Greeting>;

export const Request = v.object({ line: v.string() });
export type Request = v.InferOutput<typeof Request>;

export const Answer = v.object({ done: v.boolean(), message: v.optional(v.string()) });
export type Answer = v.InferOutput<typeof Answer>;

export const LONGEST_LINE = 65_536;
/** JSON may take six characters for one. */
const LONGEST_MESSAGE = 7 * LONGEST_LINE;

export function send(socket: Socket, message: Greeting | Request | Answer): void {
  socket.write(`${JSON.stringify(message)}\n`);
}

/** The next line of JSON. Undefined if the other side hangs up, stays silent, or sends anything else. */
export function receive<T>(
  socket: Socket,
  schema: v.GenericSchema<unknown, T>,
  patienceMs?: number,
): Promise<T | undefined> {
  if (socket.destroyed) return Promise.resolve(undefined);
  return new Promise((resolve) => {
    let text = '';
    const finish = (message?: T): void => {
      clearTimeout(timer);
      socket.off('data', take).off('close', giveUp);
      resolve(message);
    };
    const giveUp = (): void => finish();
    const take = (part: string): void => {
      text += part;
      if (text.length > LONGEST_MESSAGE) giveUp();
      else if (part.includes('\n')) finish(parseJson(text, schema));
    };
    const timer = patienceMs === undefined ? undefined : setTimeout(giveUp, patienceMs).unref();
    socket.setEncoding('utf8').on('data', take).on('close', giveUp);
  });
}
