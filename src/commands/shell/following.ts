import { AckCode, commands, MpdServerError } from '../../mpd/index.ts';
import { isAck } from '../../store/backend/errors.ts';
import { OFFLINE_ROW, statusRow } from './rows.ts';
import type { ShellContext } from './shell.ts';

interface Follower {
  onUp(): void;
  onDown?(): void;
}

/** Runs until MPD refuses us. A server that is away is waited for, and the reason is told once. */
function follow(
  { backend: { client }, connection, warn }: ShellContext,
  begin: (fail: (error: unknown) => void) => Follower,
): Promise<never> {
  return new Promise((_, reject) => {
    // What a lost connection interrupts is done again on the next one.
    const follower = begin((error) => {
      if (error instanceof MpdServerError || client.state === 'connected') reject(error);
    });
    let away = false;
    client.on('connection', ({ state, error }) => {
      if (state === 'connected') {
        away = false;
        const refusal = error ?? connection.refusal;
        if (refusal) reject(refusal);
        else follower.onUp();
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
    printChange,
  } = context;
  const show = async (): Promise<void> => {
    const mpd = client.with({ wait: false });
    await printChange(statusRow(...(await mpd.batch([commands.status(), commands.currentSong()]))));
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
