import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseBuffer } from 'music-metadata';
import { writePng } from '../../src/formats/images/write-png.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const TAGS = {
  title: 'Old Title',
  artist: 'Old Artist',
  album: 'Old Album',
  track: '03/12',
  date: '1987',
  genre: 'Folk',
  comment: 'As it was',
  lyrics: 'One line\nAnother line',
  copyright: 'Nobody',
};
const CHAPTERS = `;FFMETADATA1
[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=1000\ntitle=First
[CHAPTER]\nTIMEBASE=1/1000\nSTART=1000\nEND=2000\ntitle=Second
`;
const COVERS = ['-map', '2', '-map', '3', '-c:v', 'copy', '-disposition:v', 'attached_pic'];
const BARE = ['-map_metadata', '-1', '-map_chapters', '-1', '-fflags', '+bitexact'];

/** What ffmpeg is told for each file, besides its tone, tags and chapters. */
const RECIPES = {
  'song.flac': COVERS,
  'v3.mp3': [...COVERS, '-id3v2_version', '3', '-write_id3v1', '1'],
  'v4.mp3': [...COVERS, '-id3v2_version', '4'],
  'song.ogg': ['-c:a', 'libvorbis'],
  'song.opus': ['-c:a', 'libopus'],
  'song.m4a': COVERS,
  'fast.m4a': [...COVERS, '-c:a', 'alac', '-movflags', '+faststart'],
  'fragmented.m4a': ['-movflags', 'frag_keyframe+empty_moov'],
  'keys.m4a': ['-movflags', 'use_metadata_tags'],
  'bare.mp3': [...BARE, '-id3v2_version', '0'],
  'bare.flac': BARE,
  'bare.opus': [...BARE, '-c:a', 'libopus'],
  'bare.m4a': [...BARE, '-movflags', '+faststart'],
  // The header that follows the comments starts on their page, and ends on the next.
  'split.ogg': ['-c:a', 'libvorbis', '-metadata', `notes=${'x'.repeat(63_000)}`],
  'song.wav': [],
};

export type Sample = keyof typeof RECIPES;
export const TAGGED = Object.keys(RECIPES).slice(0, 7) as Sample[];

/** Noise does not compress, so its size is known. */
function cover(side: number) {
  const pixels = createHash('shake256', { outputLength: side * side * 4 })
    .update(`${side}`)
    .digest();
  return writePng({ width: side, height: side, data: pixels });
}

function pictureComment(png: Buffer) {
  const head = Buffer.alloc(41);
  head.writeUInt32BE(3, 0);
  head.writeUInt32BE(9, 4);
  head.write('image/png', 8);
  head.writeUInt32BE(png.length, 37);
  return Buffer.concat([head, png]).toString('base64').replaceAll('=', '\\=');
}

let samples: Record<Sample, Buffer> | undefined;

/** One run of ffmpeg encodes them all. The Ogg files get a cover that spans several pages. */
export function music() {
  if (samples) return samples;
  const folder = temporaryFolder();
  const lines = Object.entries(TAGS).map(([name, value]) => `${name}=${value.replaceAll('\n', '\\\n')}\n`);
  const metadata = (more = '') => CHAPTERS.replace('\n', `\n${lines.join('')}${more}`);
  writeFileSync(join(folder, 'plain.txt'), metadata());
  writeFileSync(join(folder, 'ogg.txt'), metadata(`METADATA_BLOCK_PICTURE=${pictureComment(cover(200))}\n`));
  writeFileSync(join(folder, 'front.png'), cover(20));
  writeFileSync(join(folder, 'back.png'), cover(10));
  const inputs = ['plain.txt', 'front.png', 'back.png', 'ogg.txt'].flatMap((name) => ['-i', name]);
  const outputs = Object.entries(RECIPES).flatMap(([name, flags]) => [
    ...['-map', '0'],
    ...(name.startsWith('bare')
      ? []
      : ['-map_metadata', name.startsWith('song.o') ? '4' : '1', '-map_chapters', '1']),
    ...flags,
    name,
  ]);
  execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'sine=440:d=2', ...inputs, ...outputs], {
    cwd: folder,
  });
  samples = Object.fromEntries(
    Object.keys(RECIPES).map((name) => [name, readFileSync(join(folder, name))]),
  ) as never;
  return samples as Record<Sample, Buffer>;
}

/** A checksum of what ffmpeg decodes from each file. It fails on any error in them. */
export function decoded(paths: string[]) {
  const inputs = paths.flatMap((path) => ['-err_detect', 'crccheck+explode', '-i', path]);
  const maps = paths.flatMap((_, index) => ['-map', `${index}:a`]);
  const lines = execFileSync('ffmpeg', [
    '-v',
    'error',
    '-xerror',
    ...inputs,
    ...maps,
    '-f',
    'streamhash',
    '-',
  ]);
  return `${lines}`
    .trim()
    .split('\n')
    .map((line) => line.split('=')[1]);
}

export function chapters(path: string) {
  return `${execFileSync('ffprobe', ['-v', 'error', '-show_chapters', '-of', 'csv', path])}`;
}

/** Every tag and picture as a reader of others sees it, in any order. */
export async function nativeTags(path: string) {
  const { native } = await parseBuffer(readFileSync(path), { path });
  const short = (_: string, value: unknown) =>
    value instanceof Uint8Array ? createHash('md5').update(value).digest('hex') : value;
  return Object.entries(native)
    .flatMap(([kind, tags]) => tags.map(({ id, value }) => `${kind} ${id}=${JSON.stringify(value, short)}`))
    .sort();
}

/** An ID3v2 tag as other taggers write one, to stand before encoded audio. */
export function id3(
  version: number,
  frames: [id: string, body: string | Buffer, flags?: number][],
  tagFlags = 0,
) {
  const size = (length: number, base: number) =>
    Buffer.from([3, 2, 1, 0].map((place) => Math.floor(length / base ** place) % base));
  const body = Buffer.concat(
    frames.flatMap(([id, text, flags = 0]) => {
      const bytes = typeof text === 'string' ? Buffer.from(text, 'latin1') : text;
      return [
        Buffer.from(id),
        size(bytes.length, version === 4 ? 128 : 256),
        Buffer.of(flags >> 8, flags),
        bytes,
      ];
    }),
  );
  return Buffer.concat([Buffer.from('ID3'), Buffer.of(version, 0, tagFlags), size(body.length, 128), body]);
}

/** Each file below a folder, hidden ones too, with a checksum. */
export function snapshot(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return Object.fromEntries(
    files.map(({ parentPath, name }) => [
      join(parentPath, name).slice(folder.length + 1),
      createHash('md5')
        .update(readFileSync(join(parentPath, name)))
        .digest('hex'),
    ]),
  );
}
