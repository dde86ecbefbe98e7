import { isAck } from '../../backend/errors.ts';
import { AckCode, commands, MpdServerError } from '../../mpd/index.ts';
import { DEFAULT_PARTITION, enterPartition } from '../../store/partitions/partitions.ts';
import type { ShellContext } from '../command.ts';
import { OFFLINE_ROW, statusRow } from './rows.ts';

interface Follower {
  onUp(): void;
  onDown?(): void;
}

/** Runs until MPD refuses us. A server that is away is waited for, and the reason is told once. */
function follow(
  { backend, connection, partitions, warn }: ShellContext,
  begin: (fail: (error: unknown) => void) => Follower,
): Promise<never> {
  const { client } = backend;
  return new Promise((_, reject) => {
    // What a lost connection interrupts is done again on the next one.
    const fail = (error: unknown): void => {
      if (error instanceof MpdServerError || client.state === 'connected') reject(error);
    };
    const follower = begin(fail);
    let away = false;
    client.on('connection', ({ state, error }) => {
      if (state === 'connected') {
        away = false;
        const refusal = error ?? connection.refusal;
        if (refusal) reject(refusal);
        else enterPartition(backend, partitions.current).then(follower.onUp, fail);
      } else if (error && !away) {
        away = true;
        warn(`${error.message}; trying again`);
        follower.onDown?.();
      }
    });
  });
}

export function watch(context: ShellContext): Promise<never> {
  const {
    backend: { client },
    tasks,
    options,
    partitions,
    printChange,
  } = context;
  const show = async (): Promise<void> => {
    const mpd = client.with({ wait: false });
    const [status, song] = await mpd.batch([commands.status(), commands.currentSong()]);
    // An event may come before a new connection has entered its partition.
    if ((status.partition ?? DEFAULT_PARTITION) === partitions.current)
      await printChange(statusRow(status, song));
  };
  return follow(context, (fail) => {
    const refresh = tasks.coalesced(() => show().catch(fail));
    for (const event of ['player', 'mixer', 'options', 'playlist', 'update'] as const)
      client.on(event, refresh);
    if (options.tick) client.on('tick', refresh);
    return { onUp: refresh, onDown: () => void printChange(OFFLINE_ROW) };
  });
}

export function listen(context: ShellContext, channels: readonly string[]): Promise<never> {
  const { printOne } = context;
  context.backend.client.on('channel', ({ channel, message }) => {
    const text = channels.length > 1 ? `${channel}: ${message}` : message;
    void printOne({ json: { channel, message }, text });
  });
  return follow(context, (fail) => ({
    onUp(): void {
      for (const channel of channels)
        context.backend.mpd.subscribe(channel).catch((error) => isAck(error, AckCode.Exists) || fail(error));
    },
  }));
}
