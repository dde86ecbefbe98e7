import { connect, type Socket } from 'node:net';
import { socketFolder, socketOf, sweepSockets } from './folder.ts';
import { Answer, Greeting, LONGEST_LINE, receive, send } from './messages.ts';

export interface Wanted {
  readonly pid: number | undefined;
  readonly partition: string | undefined;
}

interface OpenPlayer {
  readonly pid: number;
  readonly socket: Socket;
  /** Undefined if it does not answer. */
  readonly greeting: Greeting | undefined;
}

const GREETING_WITHIN_MS = 5000;

/** None if nothing listens there: another program has been given the pid of a killed player. */
async function reach(folder: string, pid: number): Promise<OpenPlayer[]> {
  let isStale = false;
  const socket = connect(socketOf(folder, pid)).on('error', ({ code }: NodeJS.ErrnoException) => {
    isStale = code === 'ECONNREFUSED' || code === 'ENOENT' || code === 'ENOTSOCK';
  });
  const greeting = await receive(socket, Greeting, GREETING_WITHIN_MS);
  return isStale ? [] : [{ pid, socket, greeting }];
}

function listed(players: readonly OpenPlayer[]): string {
  const place = ({ server, partition }: Greeting): string =>
    partition === 'default' ? `${server}` : `${server}, partition ${partition}`;
  return players
    .map(({ pid, greeting }) => `${pid} (${greeting ? place(greeting) : 'no answer'})`)
    .join(', ');
}

function choose(players: readonly OpenPlayer[], { pid, partition }: Wanted, folder: string): OpenPlayer {
  const fitting = players.filter(
    (player) =>
      (pid === undefined || player.pid === pid) &&
      (partition === undefined || player.greeting?.partition === partition),
  );
  const [only, other] = fitting;
  if (other) throw new Error(`Several players are open; choose one with --pid: ${listed(fitting)}`);
  if (only?.greeting) return only;
  if (only) throw new Error(`The player ${only.pid} does not answer, so nothing was done. Is it suspended?`);
  if (players.length === 0) throw new Error(`No player is open: there is no socket of one in ${folder}`);
  const wishes = [pid && `has pid ${pid}`, partition !== undefined && `is in partition "${partition}"`];
  throw new Error(`No player ${wishes.filter(Boolean).join(' and ')}. Open: ${listed(players)}`);
}

/** Has an open player run a line, and waits for as long as that takes. */
export async function callPlayer(env: NodeJS.ProcessEnv, wanted: Wanted, line: string): Promise<Answer> {
  if (line.length > LONGEST_LINE) throw new Error(`A line can have at most ${LONGEST_LINE} characters`);
  const folder = socketFolder(env);
  const pids = sweepSockets(folder);
  // A suspended player must not hold up a call to another.
  const asked = wanted.pid !== undefined && pids.includes(wanted.pid) ? [wanted.pid] : pids;
  const players = (await Promise.all(asked.map((pid) => reach(folder, pid)))).flat();
  try {
    const { socket } = choose(players, wanted, folder);
    send(socket, { line });
    const answer = await receive(socket, Answer);
    if (!answer) throw new Error('Perhaps not done: the player ended before it answered');
    return answer;
  } finally {
    for (const { socket } of players) socket.destroy();
  }
}
