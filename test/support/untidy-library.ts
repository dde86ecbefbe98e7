import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeFiles } from '../../src/system/files.ts';

type Tags = Record<string, string | number | undefined>;

const SYMPHONY = 'Symphony No. 5 in C minor, Op. 67';
const IMAGE_SECONDS = 960;

function cueSheet(performer: string, album: string, image: string, titles: string[]) {
  const tracks = titles.map(
    (title, index) =>
      `  TRACK 0${index + 1} AUDIO\r\n    TITLE "${title}"\r\n    INDEX 01 0${index * 4}:00:00\r\n`,
  );
  return `PERFORMER "${performer}"\r\nTITLE "${album}"\r\nFILE "${image}" WAVE\r\n${tracks.join('')}`;
}

const on = (artist: string, album: string, track: string | number, title: string, more: Tags = {}) => ({
  artist,
  album,
  track,
  title,
  ...more,
});
const classical = { composer: 'Agnes Vinter', date: 1988 };

/** Each folder shows one habit of rippers, shops or taggers. The tags go by ffmpeg's names. */
const SONGS: Record<string, Tags> = {
  'Marsh/Tide/CD1/01.flac': on('Marsh', 'Tide', 1, 'Ebb', { date: 2011, ORIGINALDATE: 1970 }),
  'Marsh/Tide/CD1/02.flac': on('Marsh feat. Oda', 'Tide', 2, 'Slack', { date: 2011 }),
  'Marsh/Tide/CD2/01.flac': on('Marsh', 'Tide', 1, 'Flood', { date: 2011, ORIGINALDATE: 1970 }),
  'Marsh/Tide/CD2/02.flac': on('Marsh', 'Tide', 2, 'Spring', { date: 2011, ORIGINALDATE: 1970 }),
  'Marsh/Reeds/Wader.mp3': on('MARSH', 'Reeds', '1/3', 'Wader', { date: 1985 }),
  'Marsh/Reeds/Bittern.mp3': on('Marsh', 'Reeds', '2/3', 'Bittern', { date: 1985, disc: '1/1' }),
  'Marsh/Reeds/Heron.mp3': on('Marsh', 'Reeds', '3/3', 'Heron', { date: 1985, disc: '1/1' }),
  'Downloads/a1.ogg': on('Zo\u00eb', 'Best Of', 1, 'Ember'),
  'Downloads/a2.ogg': on('Zoe\u0308', 'Best Of', 2, 'Ash'),
  'Downloads/a1 (1).opus': on('R.E.M.I.', 'Best Of', 1, 'Signal'),
  'Downloads/a2 (1).opus': on('R.E.M.I.', 'Best Of', 2, 'Noise'),
  'Harbour Nights/01.m4a': on('Pell', 'Harbour Nights', 1, 'Rope', { date: 1991 }),
  'Harbour Nights/02.m4a': on('Quill', 'Harbour Nights', 2, 'Tar', { date: 1994 }),
  'Harbour Nights/03.m4a': on('Oda', 'Harbour Nights', 3, 'Salt', { date: 1992 }),
  'Classical/Fifth/1.flac': on('Holm Players', 'Fifth', 1, `${SYMPHONY}: I. Allegro`, classical),
  'Classical/Fifth/2.flac': on('Holm Players', 'Fifth', 2, `${SYMPHONY}: II. Andante`, classical),
  'Classical/Fifth/3.flac': on('Holm Players', 'Fifth', 3, 'Prelude', { ...classical, WORK: 'Cello Suite' }),
  'Classical/Fifth/4.flac': on('Holm Players', 'Fifth', 4, 'Gigue', { ...classical, WORK: 'Cello Suite' }),
  'Tapes/Attic Demos/01 Dust.flac': {},
  'Tapes/Attic Demos/02 Beams.flac': {},
};

const IMAGES: Record<string, Tags> = {
  'Rips/Ferry/image.flac': {},
  'Rips/Lantern/Lantern.flac': {
    artist: 'Pell',
    album: 'Lantern',
    CUESHEET: cueSheet('Pell', 'Lantern', 'Lantern.wav', ['Wick', 'Glass', 'Soot']),
  },
};

const TEXTS: Record<string, string | Buffer> = {
  'Rips/Ferry/image.cue': cueSheet('Quill', 'Ferry', 'image.flac', ['Ramp', 'Wake', 'Quay']),
  'Lists/windows.m3u': '..\\Marsh\\Tide\\CD2\\01.flac\r\nD:\\Music\\Reeds\\Heron.mp3\r\n',
  'Lists/wide.m3u': Buffer.from('\ufefffile:///home/u/Music/Harbour%20Nights/02.m4a\r\n', 'utf16le'),
};

const COVERS = [
  'Marsh/Tide/folder.jpg',
  'Marsh/Reeds/Front.png',
  'Harbour Nights/Cover.jpeg',
  'Rips/Ferry/cover.gif',
];

/** Twenty years of rips and downloads, encoded and tagged by ffmpeg. */
export function writeUntidyLibrary(folder: string) {
  const output = (file: string, ...options: string[]) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    return [...options, join(folder, file)];
  };
  const audio = (songs: Record<string, Tags>, seconds: number) =>
    Object.entries(songs).flatMap(([file, tags]) => {
      const metadata = Object.entries(tags).flatMap(([name, value]) => ['-metadata', `${name}=${value}`]);
      return output(file, '-map', '0', '-t', `${seconds}`, ...metadata);
    });
  const ffmpeg = (source: string, outputs: string[]) =>
    execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', source, ...outputs]);
  ffmpeg('anullsrc=r=8000:cl=mono:n=32768', [...audio(SONGS, 20), ...audio(IMAGES, IMAGE_SECONDS)]);
  ffmpeg(
    'testsrc=s=96x96',
    COVERS.flatMap((file) => output(file, '-frames:v', '1')),
  );
  writeFiles(folder, Object.entries(TEXTS));
}
