import { AckCode, type MpdCommands } from '../../mpd/index.ts';
import { count } from '../../text/count.ts';
import type { SongItem } from '../items.ts';
import { complain, explain, isAck, say } from '../messages.ts';
import type { Store } from '../state.ts';
import { isStream } from '../track.ts';

const IN_FLIGHT = 2000;

async function add(mpd: MpdCommands, { track }: SongItem): Promise<void> {
  const name = isStream(track.file) && (track.common.Name?.[0] ?? track.title);
  if (!name) return mpd.add(track.file);
  // Without its name the stream still plays, and not every server can take one.
  await mpd.addTagId(await mpd.addId(track.file), 'Name', name).catch(() => undefined);
}

/** Adds to the end of a queue that is not mirrored. A song that MPD refuses does not stop the rest. */
export async function appendUnseen(
  { store, mpd }: { readonly store: Store; readonly mpd: MpdCommands },
  songs: readonly SongItem[],
): Promise<void> {
  const before = mpd.status();
  const added = async (): Promise<string> =>
    count(Math.max(0, (await mpd.status()).queueLength - (await before).queueLength), 'song');
  for (let start = 0; start < songs.length; start += IN_FLIGHT) {
    const part = songs.slice(start, start + IN_FLIGHT);
    const [replies] = await Promise.all([Promise.allSettled(part.map((song) => add(mpd, song))), before]);
    for (const [index, reply] of replies.entries()) {
      if (reply.status === 'fulfilled') continue;
      const { reason } = reply;
      const file = part[index]?.track.file;
      if (isAck(reason, AckCode.QueueFull))
        throw new Error(`Queue full: ${await added()} fitted; raise max_playlist_length in mpd.conf`);
      if (isAck(reason, AckCode.NotFound)) complain(store, `"${file}" is not in the library`);
      else if (/^(server|argument)$/.test(reason.kind) && !/permission for/.test(reason.message))
        complain(store, `"${file}" was not added. ${explain(reason)}`);
      else throw reason;
    }
  }
  say(store, `Added ${await added()}`);
}
