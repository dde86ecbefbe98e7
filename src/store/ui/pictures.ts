import type { FoundLyrics } from '../../formats/lyrics/lyrics.ts';
import { homeOf } from '../../model/albums/clues.ts';
import type { Rect } from '../../model/layout/tree.ts';
import type { Track } from '../../model/track.ts';
import type { SetState } from '../session/slice.ts';

export interface CoverSlot extends Rect {
  readonly track: Track;
}

/** The outcome of looking for a song's cover. */
export interface Cover {
  readonly slot: CoverSlot;
  /** Its rows as text; none if it is a graphic, which the terminal lays over blank cells. */
  readonly lines?: readonly string[];
  /** Why there is no picture. */
  readonly absence?: string;
}

export interface Lyrics extends FoundLyrics {
  /** The `songKey` of their song. */
  readonly song: string;
  /** Why there are no lines. */
  readonly problem?: string;
  readonly isFetching?: boolean;
  /** The seconds by which the user has put every line off. Below 0 they come earlier. */
  readonly delay?: number | undefined;
  /** The first row shown, once the user has scrolled. Until then synced lyrics follow the song. */
  readonly top?: number | undefined;
}

export interface PicturesSlice {
  /** Whether the settings and the terminal allow pictures. */
  readonly showsCovers: boolean;
  /** The latest that were found, which may belong to an earlier song. */
  readonly cover: Cover | undefined;
  readonly lyrics: Lyrics | undefined;
  /** The latest wish for lyrics from LRCLIB. Each is a new object. */
  readonly lyricsRequest: { readonly track: Track } | undefined;
  allowCovers(allowed: boolean): void;
  setCover(cover: Cover): void;
  setLyrics(lyrics: Lyrics): void;
  requestLyrics(track: Track): void;
}

export function createPicturesSlice(set: SetState<PicturesSlice>): PicturesSlice {
  return {
    showsCovers: false,
    cover: undefined,
    lyrics: undefined,
    lyricsRequest: undefined,
    allowCovers: (showsCovers) => set({ showsCovers }),
    setCover: (cover) => set({ cover }),
    setLyrics: (lyrics) => set({ lyrics }),
    requestLyrics: (track) => set({ lyricsRequest: { track } }),
  };
}

function albumOf(track: Track): string {
  return `${homeOf(track)}\n${track.common.Album}`;
}

/** The cover to show in a slot. That of the same album stays until the song's own is known. */
export function coverIn({ cover }: Pick<PicturesSlice, 'cover'>, slot: CoverSlot): Cover | undefined {
  if (cover?.slot.rows !== slot.rows) return undefined;
  const { track } = cover.slot;
  // A song keeps its cover when its album is renamed.
  return track.file === slot.track.file || albumOf(track) === albumOf(slot.track) ? cover : undefined;
}
