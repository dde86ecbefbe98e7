import type { Tags } from '../../src/host/demo/flac.ts';

export interface TestSong {
  file: string;
  /** Seconds. Left out, the song has no duration, or three minutes if it is written as audio. */
  duration?: number;
  tags: Tags;
}

const SYLLABLES = 'ba del fi gor ha jun ka lo mer ni or pel qui ra sol tu va wen yo zan bri cas dru el'.split(
  ' ',
);
const NOUNS =
  `Harbour Lantern Orchard River Signal Winter Garden Engine Mirror Valley Thunder Letter Island Ember
  Meadow Station Compass Feather Window Desert Circus Anchor Shadow Morning Bridge Forest Canyon`.split(
    /\s+/,
  );
const ADJECTIVES =
  `Quiet Golden Broken Distant Electric Hollow Little Northern Paper Restless Silver Slow Velvet
  Wild Amber Burning Crooked Early Frozen Gentle Hidden Lonely Open`.split(/\s+/);
const GENRES = 'Rock Jazz Folk Electronic Classical Ambient Soul Pop Blues Metal Reggae Country'.split(' ');
const ALBUMS_AN_ARTIST = 4;

/** The same number always gives the same 32 scrambled bits. */
function scramble(seed: number) {
  let bits = Math.imul(seed + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  return (bits ^ (bits >>> 13)) >>> 0;
}

const pick = (words: string[], seed: number) => words[scramble(seed) % words.length] ?? '';

/** A different word for every number. */
function word(number: number) {
  let text = SYLLABLES[(number * 7) % SYLLABLES.length] ?? '';
  let rest = Math.floor(number / SYLLABLES.length);
  do {
    text += SYLLABLES[(rest + (number % SYLLABLES.length) * 5 + 3) % SYLLABLES.length];
    rest = Math.floor(rest / SYLLABLES.length);
  } while (rest > 0);
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function uuid(kind: number, number: number) {
  const start = (scramble(number * 8 + kind) + 2 ** 32).toString(16).slice(1);
  return `${start}-000${kind}-4000-8000-${String(number).padStart(12, '0')}`;
}

/**
 * A library under `many/`, tagged as Picard would: over 512 bytes a song on the wire. Files and titles are
 * unique, and a longer list starts with the shorter one.
 */
export function manySongs(count: number): TestSong[] {
  const songs: TestSong[] = [];
  for (let album = 0; songs.length < count; album++) {
    const artist = Math.floor(album / ALBUMS_AN_ARTIST);
    const [given, family] = [word(scramble(artist) % 500), word(artist)];
    const year = 1960 + (scramble(artist) % 50) + (album % ALBUMS_AN_ARTIST) * 3;
    const Artist = `${given} ${family}`;
    const Album = `${pick(NOUNS, album)} of ${word(album + 100)}`;
    const albumTags = {
      Artist,
      ArtistSort: `${family}, ${given}`,
      AlbumArtist: Artist,
      AlbumArtistSort: `${family}, ${given}`,
      Album,
      Disc: '1',
      Genre: pick(GENRES, artist),
      Date: String(year),
      OriginalDate: String(year),
      Composer: `${word(album % 97)} ${word((album % 97) + 200)}`,
      Label: `${pick(NOUNS, artist)} Records`,
      MUSICBRAINZ_ARTISTID: uuid(0, artist),
      MUSICBRAINZ_ALBUMARTISTID: uuid(0, artist),
      MUSICBRAINZ_ALBUMID: uuid(1, album),
    };
    for (let track = 1; track <= 10 + (album % 3) && songs.length < count; track++) {
      const index = songs.length;
      const Title = `${pick(ADJECTIVES, index)} ${pick(NOUNS, -index)} ${word(index)}`;
      songs.push({
        file: `many/${Artist}/${year} ${Album}/${String(track).padStart(2, '0')} ${Title}.flac`,
        duration: 120 + (scramble(index) % 300),
        tags: {
          Title,
          Track: String(track),
          MUSICBRAINZ_TRACKID: uuid(2, index),
          MUSICBRAINZ_RELEASETRACKID: uuid(3, index),
          ...albumTags,
        },
      });
    }
  }
  return songs;
}

/** As `manySongs`, but genre and label vary within an album, so that few songs have all their tags in common. */
export function unevenSongs(count: number): TestSong[] {
  return manySongs(count).map((song, index) => ({
    ...song,
    tags: { ...song.tags, Genre: pick(GENRES, index), Label: `${pick(NOUNS, index + 7)} Records` },
  }));
}

const song = (file: string, tags: Tags): TestSong => ({ file, duration: 200, tags });
const hostile = (file: string, Title: string) =>
  song(`hostile/${file}`, { Artist: 'Trickster', Album: 'Escapes', Title });
const wide = (file: string, Title: string) =>
  song(`wide/${file}`, { Artist: 'Wide Load', Album: 'Widths', Title });
const hit = (Artist: string, Title: string) =>
  song(`hits/${Artist}/01.flac`, { Artist, Album: 'Greatest Hits', Title, Track: '1' });
const compiled = (file: string, Artist: string, Disc: string, Track: string) =>
  song(`compilation/${file}`, {
    Artist,
    AlbumArtist: 'Various',
    Album: 'Harbour Sampler',
    Title: `Disc ${Disc} Track ${Track}`,
    Disc,
    Track,
  });

/** Songs of the kinds that break MPD clients. */
export const awkwardSongs: TestSong[] = [
  song('live/"encore" 1\\2.flac', { Artist: `Mara's "Odd" \\ Band`, Album: `It's "Live"`, Title: 'Encore' }),
  hostile('clear.flac', 'Clear \x1b[2J Screen'),
  hostile('clipboard.flac', 'Clipboard \x1b]52;c;aGVsbG8=\x07 Thief'),
  hostile('bidi.flac', 'Bidi \u202eedirrevO'),
  // A scan blanks ESC in tags, but not the one-character form of ESC [, nor anything in file names.
  hostile('c1.flac', 'Eight Bit \u009b2J'),
  song('hostile/name \x1b[2J\u2028.flac', {}),
  wide('cjk.flac', '夜のフェリー ツ'),
  wide('emoji.flac', '👩‍🎤 Live'),
  wide('combining.flac', 'Cafe\u0301 Noir'),
  song('duet.flac', { Artist: ['Oda Vinter', 'Marsh Choir'], Album: 'Duets', Title: 'Two Voices' }),
  song('bare/no tags.flac', {}),
  { file: 'bare/radio.flac', tags: { Name: 'Harbour Radio' } },
  { file: 'bare/no duration.flac', tags: { Artist: 'Endless', Title: 'No Duration' } },
  hit('Marsh Choir', 'Low Tide'),
  hit('The Lamplighters', 'Night Ferry'),
  // Named so that neither file order nor text order is disc and track order.
  compiled('a.flac', 'Cold Front', '2', '10'),
  compiled('b.flac', 'Oda Vinter', '1', '10'),
  compiled('c.flac', 'Marsh Choir', '2', '2'),
  compiled('d.flac', 'The Lamplighters', '1', '2'),
  song('accents/composed.flac', { Artist: 'Bj\u00f6rk', Album: 'Accents', Title: 'Composed' }),
  song('accents/decomposed.flac', { Artist: 'Bjo\u0308rk', Album: 'Accents', Title: 'Decomposed' }),
];
