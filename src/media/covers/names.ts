// Which of a folder's pictures is the front cover, by the names that rippers, players and collectors give them.

const PICTURE = /\.(?:jpe?g|jpe|jfif|png|webp|gif|bmp|avif|tiff?|tbn)$/i;
export const AUDIO =
  /\.(?:flac|mp3|ogg|oga|opus|m4[ab]|mp4|aac|wav|aiff?|ape|wv|tta|tak|mpc|wma|ds[df]|mka)$/i;

const words = (choices: string): RegExp => new RegExp(`(?<!\\p{L})(?:${choices})(?!\\p{L})`, 'iu');

const ARTWORK_FOLDER = words(
  'scans?|artworks?|covers|booklet|сканы|обложки|(?:^|album ?|cover ?)art$|^(?:cover|images?|pictures|pics)$',
);
/** Not the album at all. */
const UNRELATED = words(
  'artist|band|fanart|backdrop|banner|logo|clearlogo|spectrals?|spectrograms?|spectrum|proof|screenshot',
);
const OTHER_PART = words(
  'back(?:cover)?|rear|inlay|inside|inner|tray|spine|obi|matrix|booklet|cd(?:art)?|dis[ck](?:art)?|medium|label',
);
/** Best first. */
const FRONTS: readonly RegExp[] = [
  /^cover$/i,
  /^front(?:[ _-]?cover)?$/i,
  /^folder$/i,
  /^album[ _-]?art(?!.*small$)(?!ist)/i,
  /^\.?(?:album|artwork|art|folder|cover|jacket|sleeve|poster|portada|capa|обложка)$/i,
  /^(?!.*(?<!\p{L})(?:back|inside|inner)(?!\p{L})).*(?<!\p{L})front(?:al|cover)?(?!\p{L})/iu,
];
const COVER_WORD = words('cover|folder');
const THUMBNAIL = /^(?:albumart.*small|thumb(?:nail)?)$/i;

const naturally = new Intl.Collator('en', { numeric: true }).compare;

export function stemOf(name: string): string {
  return name.replace(/(?<=.)\.[^.]*$/, '');
}

export function isArtworkFolder(name: string): boolean {
  return ARTWORK_FOLDER.test(name);
}

export interface RankedPictures {
  /** Named as the front cover, or like the song. */
  readonly named: string[];
  /** May be the cover, for want of those. */
  readonly others: string[];
}

/** Takes the names in a folder, and that of the song if it is one of them. Each list has the best first. */
export function rankPictures(names: readonly string[], song = ''): RankedPictures {
  const songs = new Set(names.filter((name) => AUDIO.test(name)).map(stemOf));
  // macOS leaves a `._` file beside each file on a foreign disk.
  const pictures = names.filter((name) => PICTURE.test(name) && !name.startsWith('._')).sort(naturally);
  const stems = pictures.map((name) => ({ name, stem: stemOf(name) }));
  const eligible = stems.filter(({ stem }) => stem === stemOf(song) || !songs.has(stem));
  const pick = (...tests: ((stem: string) => boolean)[]): string[] => [
    ...new Set(tests.flatMap((test) => eligible.filter(({ stem }) => test(stem)).map(({ name }) => name))),
  ];
  const isPlain = (stem: string): boolean => !OTHER_PART.test(stem) && !UNRELATED.test(stem);
  const named = pick(
    (stem) => stem === stemOf(song),
    ...FRONTS.map((front) => (stem: string) => front.test(stem)),
    (stem) => COVER_WORD.test(stem) && isPlain(stem),
  );
  const others = pick(
    (stem) => THUMBNAIL.test(stem),
    isPlain,
    // Such a word may be part of the album's title.
    (stem) => pictures.length === 1 && stem.replace(UNRELATED, '').match(/\p{L}/u) !== null,
    (stem) => /booklet/i.test(stem),
  );
  return { named, others: others.filter((name) => !named.includes(name)) };
}
