import { AckCode, type MpdClient, type MpdCommands } from '../../mpd/index.ts';
import { count } from '../../text/count.ts';
import type { SongItem } from '../items.ts';
import { complain, explain, isAck, isLinkError, say } from '../messages.ts';
import { isMopidy } from '../mopidy.ts';
import type { Store } from '../state.ts';
import { isStream } from '../track.ts';
import { MOPIDY_QUEUE_LIMIT } from './adding.ts';
import { suspecting } from './command-lists.ts';
import { lacksRight } from './ledger.ts';

const IN_FLIGHT = 2000;

interface Parts {
  readonly store: Store;
  readonly client: MpdClient;
  readonly mpd: MpdCommands;
}

async function add({ store, client, mpd }: Parts, { track }: SongItem): Promise<void> {
  const name = isStream(track.file) && (track.common.Name?.[0] ?? track.title);
  // Mopidy cannot take a name.
  if (!name || isMopidy(client)) return mpd.add(track.file);
  await mpd.addTagId(await mpd.addId(track.file), 'Name', name).catch((error) => {
    if (isLinkError(error)) throw error;
    complain(store, `"${track.file}" was added without its name. ${explain(error)}`);
  });
}

/** Adds to the end of a queue that is not mirrored. A song that MPD refuses does not stop the rest. */
export async function appendUnseen(parts: Parts, songs: readonly SongItem[]): Promise<void> {
  const { store, client, mpd } = parts;
  const before = mpd.status();
  const added = async (): Promise<string> =>
    count(Math.max(0, (await mpd.status()).queueLength - (await before).queueLength), 'song');
  for (let start = 0; start < songs.length; start += IN_FLIGHT) {
    const part = songs.slice(start, start + IN_FLIGHT);
    const [replies] = await Promise.all([Promise.allSettled(part.map((song) => add(parts, song))), before]);
    for (const [index, reply] of replies.entries()) {
      if (reply.status === 'fulfilled') continue;
      const { reason } = reply;
      const file = part[index]?.track.file;
      if (isAck(reason, AckCode.QueueFull))
        throw new Error(`Queue full: ${await added()} fitted; raise max_playlist_length in mpd.conf`);
      if (isAck(reason, AckCode.NotFound)) complain(store, `"${file}" is not in the library`);
      else if (/^(server|argument)$/.test(reason.kind) && !lacksRight(reason))
        complain(store, `"${file}" was not added. ${explain(reason)}`);
      else throw isMopidy(client) ? suspecting(MOPIDY_QUEUE_LIMIT, reason) : reason;
    }
  }
  say(store, `Added ${await added()}`);
}
