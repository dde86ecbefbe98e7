import { bareTrack, baseName, isStream, type Track } from '../../model/track.ts';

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
