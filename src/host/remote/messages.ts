import type { Socket } from 'node:net';

/** The player speaks first, so one that is suspended is never left a line to run later. */
export interface Greeting {
  readonly server: string;
  readonly partition: string;
}

export interface Request {
  readonly line: string;
}

export interface Answer {
  readonly done: boolean;
  readonly message: string | undefined;
}

export const LONGEST_LINE = 65_536;
/** JSON may take six characters for one. */
const LONGEST_MESSAGE = 7 * LONGEST_LINE;

export function send(socket: Socket, message: Greeting | Request | Answer): void {
  socket.write(`${JSON.stringify(message)}\n`);
}

/** The next line of JSON. Undefined if the other side hangs up, stays silent, or sends anything else. */
export function receive<T>(socket: Socket, patienceMs?: number): Promise<Partial<T> | undefined> {
  if (socket.destroyed) return Promise.resolve(undefined);
  return new Promise((resolve) => {
    let text = '';
    const finish = (message?: Partial<T>): void => {
      clearTimeout(timer);
      socket.off('data', take).off('close', giveUp);
      resolve(message);
    };
    const giveUp = (): void => finish();
    const take = (part: string): void => {
      text += part;
      if (text.length > LONGEST_MESSAGE) giveUp();
      else if (part.includes('\n')) finish(parsed(text));
    };
    const timer = patienceMs === undefined ? undefined : setTimeout(giveUp, patienceMs).unref();
    socket.setEncoding('utf8').on('data', take).on('close', giveUp);
  });
}

function parsed<T>(text: string): Partial<T> | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}
