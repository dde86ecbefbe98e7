import type { MpdClient } from '../mpd/index.ts';
import { bareTrack, baseName, isStream, type Track } from './track.ts';

/** Mopidy greets as 0.19, which MPD itself left behind in 2017. */
export function isMopidy(client: Pick<MpdClient, 'atLeast'>): boolean {
  return client.atLeast('0.19') && !client.atLeast('0.20');
}

/** Mopidy names every song by such a URI, and hangs up on a client that gives it a plain path. */
export function hasScheme(uri: string): boolean {
  return /^[a-z][a-z0-9+.-]*:/i.test(uri);
}

/** The readable path inside a `local:track:` or `file://` URI. */
export function pathInUri(uri: string): string {
  const path = uri.replace(/^(local:track:|file:\/\/)/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** A song of which only the URI is known. */
export function trackOfUri(uri: string): Track {
  return { ...bareTrack(uri), title: isStream(uri) ? undefined : baseName(pathInUri(uri)) };
}
