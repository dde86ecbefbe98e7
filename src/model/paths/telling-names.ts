// Which names of files and folders say enough about a song to match it by. All take upper case.

const ANY_ALBUMS_FOLDER =
  /^((CD|DIS[CK]|SIDE|VOL(UME)?|PART)[ ._-]*(\d+|[A-D]\b).*|\d{1,2}|(THE )?(GREATEST HITS|(VERY )?BEST OF)|LIVE|SINGLES|BONUS|UNKNOWN( ALBUM| ARTIST)?|MUSIC|FLAC|MP3)$/;
const ANY_ALBUMS_SONG =
  /^((AUDIO ?)?TRACK|TITEL|PISTE|PISTA|ДОРОЖКА|CHAPTER|PART|CD|DIS[CK]|SIDE|INTRO|OUTRO|INTERLUDE|UNTITLED|CDIMAGE|IMAGE)?$/;
const TRACK_NUMBER = /^[([]?[A-D]?\d{1,3}([.-]\d{1,3})?[\s._)\]-]+/;

export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, '');
}

/** Not `CD1` or `Greatest Hits`. */
export function isTellingFolder(name: string): boolean {
  return !ANY_ALBUMS_FOLDER.test(name);
}

/** Not `01.flac` or `Track 01.mp3`. */
export function hasTitle(name: string): boolean {
  const words =
    stemOf(name)
      .replace(TRACK_NUMBER, '')
      .match(/\p{L}+/gu) ?? [];
  return !ANY_ALBUMS_SONG.test(words.join(' '));
}

/** `03 Low Water.flac` is a place on an album, and a live album may have the same. */
export function isAlbumTrack(name: string): boolean {
  return TRACK_NUMBER.test(name) && !name.replace(TRACK_NUMBER, '').includes(' - ');
}

/** `Tide` and `Marsh - Tide (2004)`. */
export function isSameAlbum(folder: string, other: string): boolean {
  const parts = (name: string): string[] => name.split(/ - |[()[\]]/).map((part) => part.trim());
  const holds = (whole: string, part: string): boolean => part !== '' && parts(whole).includes(part);
  return holds(folder, other) || holds(other, folder);
}
