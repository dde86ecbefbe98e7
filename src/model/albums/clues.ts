import { lastResult } from '../../system/memoize.ts';
import { fold } from '../../text/fold.ts';
import { discOfFolder, withoutDisc } from '../discs.ts';
import type { SongItem } from '../items.ts';
import {
  baseName,
  directoryOf,
  hasTrackUri,
  ordinal,
  readablePath,
  type Tags,
  type Track,
} from '../track.ts';
import { leadKey, nameKey } from './names.ts';

export type Playable = Pick<SongItem, 'track' | 'range'>;

/** What a song's tags and path say of its album. */
export interface Clue {
  /** Its place among the songs given. */
  readonly index: number;
  readonly tags: Tags;
  /** The album's name without its disc. */
  readonly name: string;
  readonly home: string;
  /** The folder, cue sheet or image that holds it. */
  readonly volume: string;
  readonly fileName: string;
  readonly title: string;
  readonly lead: string;
  readonly disc: number | undefined;
  readonly number: number | undefined;
}

interface Whereabouts {
  readonly name: string;
  readonly home: string;
  readonly disc: number | undefined;
  /** It comes from the name of a folder or the album, which is surer than a tag: discs ripped singly all say 1. */
  readonly isSure: boolean;
}

const NUMBERED_FILE =
  /^(?:(?:cd|d)?(\d{1,2})[-.t](?=\d\d\D))?(\d{1,2})(?=[ ._-])|(?: - |_-_|^track ?)(\d\d)[ ._-]/i;

function mentions(text: string, name: string): boolean {
  const bare = (part: string): string => fold(part).replace(/[^\p{L}\p{N}]+/gu, '');
  return bare(name) !== '' && bare(text).includes(bare(name));
}

/** As `Tide/Dawn` and `Tide/Dusk` are. The folder of an artist is not that of the album named after them. */
function isPartOfParent(folder: string, album: string, artist: string): boolean {
  return (
    mentions(baseName(directoryOf(folder)), album) &&
    !mentions(baseName(folder), album) &&
    !mentions(artist, album)
  );
}

const whereabouts = lastResult(
  (folder: string, sheet: string, album: string, artist: string): Whereabouts => {
    const { name, disc: inName } = withoutDisc(album);
    const [parent, own] = [directoryOf(folder), baseName(folder)];
    const ending = withoutDisc(own);
    const inFolder = discOfFolder(own);
    const home =
      inFolder !== undefined || isPartOfParent(folder, name, artist)
        ? parent
        : folder.slice(0, folder.length - own.length) + ending.name;
    const disc = inFolder ?? ending.disc ?? inName;
    return {
      name,
      home,
      disc: disc ?? discOfFolder(sheet) ?? withoutDisc(sheet).disc,
      isSure: disc !== undefined,
    };
  },
);

function locate(path: string, { Album, AlbumArtist, Artist }: Tags): Whereabouts {
  const sheet = hasTrackUri(path) ? directoryOf(path) : '';
  const artist = (AlbumArtist ?? Artist)?.[0] ?? '';
  return whereabouts(directoryOf(sheet || path), baseName(sheet), Album?.join(', ') ?? '', artist);
}

/** The folder that holds all discs of the song's album. It need not exist: `Live (Disc 2)` gives `Live`. */
export function homeOf({ file, common }: Track): string {
  return locate(readablePath(file), common).home;
}

const leadOf = lastResult(leadKey);
export const keyOfName = lastResult(nameKey);

export function clueOf({ track, range }: Playable, index: number): Clue {
  const { file, title, number, common: tags } = track;
  const path = readablePath(file);
  const { name, home, disc, isSure } = locate(path, tags);
  const fileName = baseName(path);
  const [, discInName, leading, inner] = NUMBERED_FILE.exec(fileName) ?? [];
  const tagged = ordinal(number);
  const inName = ordinal(leading ?? inner);
  const agreedDisc = tagged === undefined || tagged === inName ? ordinal(discInName) : undefined;
  return {
    index,
    tags,
    name,
    home,
    volume: range ? path : directoryOf(path),
    fileName,
    title: title ?? fileName.replace(/\.\w+$/, ''),
    lead: leadOf((tags.AlbumArtist ?? tags.Artist)?.[0] ?? ''),
    disc: isSure ? disc : (ordinal(tags.Disc?.[0]) ?? disc ?? agreedDisc),
    number: tagged ?? inName,
  };
}
