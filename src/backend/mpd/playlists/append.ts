import type { Entry } from '../../../model/entry.ts';
import { isUnwritable } from '../../../model/listing.ts';
import { uriWithName } from '../../../model/stations.ts';
import { AckCode, type MpdCommands, MpdServerError } from '../../../mpd/index.ts';
import type { Rewrite } from '../../rewrite.ts';

const ADDS_IN_FLIGHT = 2000;

/** MPD takes a file outside its library only in this form. */
function uriOf(entry: Entry): string {
  return entry.track.file.startsWith('/') ? `file://${entry.track.file}` : uriWithName(entry);
}

/** A full disk or a lack of rights would refuse any song. */
function refusesSong(error: unknown, { track }: Entry): boolean {
  if (!(error instanceof MpdServerError)) return (error as { kind?: string }).kind === 'argument';
  const isOutside = track.file.startsWith('/');
  return isOutside || error.code === AckCode.NotFound || error.code === AckCode.Argument;
}

/** Single commands, not a list, so that one song which MPD refuses does not stop the rest. Gives those it took. */
export async function appendEach(
  mpd: MpdCommands,
  name: string,
  entries: readonly Entry[],
  progress: Rewrite['progress'],
): Promise<Entry[]> {
  const taken: Entry[] = [];
  for (let start = 0; start < entries.length; start += ADDS_IN_FLIGHT) {
    if (entries.length > ADDS_IN_FLIGHT) progress(start, entries.length);
    // A line that names a folder counts as missing, and adding it would add all that is inside.
    const part = entries
      .slice(start, start + ADDS_IN_FLIGHT)
      .filter((entry) => !entry.missing && !isUnwritable(entry));
    const replies = await Promise.allSettled(part.map((entry) => mpd.playlistAdd(name, uriOf(entry))));
    replies.forEach((reply, index) => {
      const entry = part[index] as Entry;
      if (reply.status === 'fulfilled') taken.push(entry);
      else if (!refusesSong(reply.reason, entry)) throw reply.reason;
    });
  }
  return taken;
}
