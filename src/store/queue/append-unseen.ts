import { AckCode } from '../../mpd/index.ts';
import { count } from '../../text/count.ts';
import type { Backend } from '../backend/backend.ts';
import { explain, isAck, isLinkError, lacksRight } from '../backend/errors.ts';
import type { SongItem } from '../model/items.ts';
import { isStream } from '../model/track.ts';
import type { Notifier } from '../session/notifier.ts';

const IN_FLIGHT = 2000;

async function add({ mpd, lacks }: Backend, notifier: Notifier, { track }: SongItem): Promise<void> {
  const name = isStream(track.file) && (track.common.Name?.[0] ?? track.title);
  if (!name || lacks('stream names')) return mpd.add(track.file);
  await mpd.addTagId(await mpd.addId(track.file), 'Name', name).catch((error) => {
    if (isLinkError(error)) throw error;
    notifier.complain(`"${track.file}" was added without its name. ${explain(error)}`);
  });
}

/** Adds to the end of a queue that is not mirrored. A song that MPD refuses does not stop the rest. */
export async function appendUnseen(
  backend: Backend,
  notifier: Notifier,
  songs: readonly SongItem[],
): Promise<string> {
  const { mpd } = backend;
  const before = mpd.status();
  const added = async (): Promise<string> =>
    count(Math.max(0, (await mpd.status()).queueLength - (await before).queueLength), 'song');
  for (let start = 0; start < songs.length; start += IN_FLIGHT) {
    const part = songs.slice(start, start + IN_FLIGHT);
    const [replies] = await Promise.all([
      Promise.allSettled(part.map((song) => add(backend, notifier, song))),
      before,
    ]);
    for (const [index, reply] of replies.entries()) {
      if (reply.status === 'fulfilled') continue;
      const { reason } = reply;
      const file = part[index]?.track.file;
      if (isAck(reason, AckCode.QueueFull))
        throw new Error(`Queue full: ${await added()} fitted; raise max_playlist_length in mpd.conf`);
      if (isAck(reason, AckCode.NotFound)) notifier.complain(`"${file}" is not in the library`);
      else if (/^(server|argument)$/.test(reason.kind) && !lacksRight(reason))
        notifier.complain(`"${file}" was not added. ${explain(reason)}`);
      else throw backend.queue.explainFailedAdd(reason);
    }
  }
  return `Added ${await added()}`;
}
