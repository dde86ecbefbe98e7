import { listenForLines } from '../host/remote/listen.ts';
import type { Answer } from '../host/remote/messages.ts';
import type { Player } from './player.tsx';

/** Lets `tacet remote` drive the player, on whichever server it is by then. Gives the function that ends that. */
export function openToRemote(player: Player, env: NodeJS.ProcessEnv): Promise<() => void> {
  return listenForLines(env, {
    describe: () => ({
      server: player.context.store.getState().connection.address,
      partition: player.context.partitions.current,
    }),
    async run(line): Promise<Answer> {
      const { status, message, write } = await player.run(line);
      const asks = write && 'losses' in write ? '; the player asks whether to do it anyway' : '';
      return { done: status === 'done', message: message && message + asks };
    },
  });
}
