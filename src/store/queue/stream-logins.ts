import type { Entry } from '../../model/entry.ts';
import { withoutPassword } from '../../model/stations.ts';
import { withFile } from '../../model/track.ts';
import type { Mirror } from './mirror.ts';

/** MPD leaves `user:password@` out of a URL that it reports, so the one we sent is remembered. */
const sentFor = new WeakMap<Entry, string>();
/** A reconnect makes new entries, which have only the reported URL to go by. Each server has its own. */
const byReportedUrl = new WeakMap<Mirror, Map<string, string>>();

/** The URI under which to add an entry. One that has just been `typed` gets no login from memory. */
export function uriToSend(mirror: Mirror, entry: Entry, typed: boolean): string {
  const { file } = entry.track;
  if (!file.includes('://')) return file;
  const known = byReportedUrl.get(mirror) ?? new Map<string, string>();
  const reported = withoutPassword(file);
  if (reported !== file) {
    byReportedUrl.set(mirror, known.set(reported, file));
    // If the reply is lost, the entry is found again by the name that MPD gives it.
    entry.track = withFile(entry.track, reported);
  }
  const uri = sentFor.get(entry) ?? (typed || reported !== file ? file : (known.get(file) ?? file));
  sentFor.set(entry, uri);
  return uri;
}
