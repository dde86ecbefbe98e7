import { execFileSync } from 'node:child_process';
import type { TestSong } from './songs.ts';

const TAGS_0_23 = `Artist ArtistSort Album AlbumSort AlbumArtist AlbumArtistSort Title Track Name Genre Date
  OriginalDate Composer ComposerSort Performer Conductor Work Ensemble Movement MovementNumber Location
  Grouping Comment Disc Label MUSICBRAINZ_ARTISTID MUSICBRAINZ_ALBUMID MUSICBRAINZ_ALBUMARTISTID
  MUSICBRAINZ_TRACKID MUSICBRAINZ_RELEASETRACKID MUSICBRAINZ_WORKID`.split(/\s+/);
const TAGS_0_24 = [...TAGS_0_23, 'TitleSort', 'Mood', 'ShowMovement', 'MUSICBRAINZ_RELEASEGROUPID'];
const NOT_IN_0_21 = /^(Conductor|Grouping|Work|ComposerSort|Ensemble|Location|Movement.*)$/;
const TAGS_0_21 = TAGS_0_23.filter((tag) => !NOT_IN_0_21.test(tag));
const TAGS_0_22 = [...TAGS_0_21, 'Conductor', 'Grouping', 'Work'];
const MTIME = 'mtime: 1700000000\n';

interface Folder {
  folders: Map<string, Folder>;
  entries: string[];
}

const minorVersions = new Map<string, number>();

/** 23 for MPD 0.23. */
export function minorVersion(binary = process.env.TACET_TEST_MPD || 'mpd') {
  let minor = minorVersions.get(binary);
  if (minor === undefined) {
    try {
      minor = Number(/ 0\.(\d+)/.exec(execFileSync(binary, ['--version'], { encoding: 'utf8' }))?.[1]);
    } catch (cause) {
      throw new Error(`The tests need a real mpd, but cannot run ${binary}. \`npm test\` installs it.`, {
        cause,
      });
    }
    minorVersions.set(binary, minor);
  }
  return minor;
}

/** MPD discards a database whose header lacks one of its tags or has one too many. */
function knownTags(binary: string) {
  return [TAGS_0_21, TAGS_0_22, TAGS_0_23][minorVersion(binary) - 21] ?? TAGS_0_24;
}

/** MPD's database file, as if it had scanned these songs and found these other files. */
export function formatDatabase(binary: string, songs: readonly TestSong[], otherFiles: string[]) {
  const tags = new Set(knownTags(binary));
  const root: Folder = { folders: new Map(), entries: [] };
  const place = (path: string, entry: (name: string) => string) => {
    const names = path.split('/');
    const name = names.pop() ?? '';
    let folder = root;
    for (const step of names) {
      const child = folder.folders.get(step) ?? { folders: new Map(), entries: [] };
      folder.folders.set(step, child);
      folder = child;
    }
    folder.entries.push(entry(name));
  };
  for (const song of songs) place(song.file, (name) => formatSong(name, song, tags));
  for (const file of otherFiles.filter((name) => /\.(m3u|pls|cue)$/.test(name))) {
    place(file, (name) => `playlist_begin: ${name}\n${MTIME}playlist_end\n`);
  }

  const header = [...tags].map((tag) => `tag: ${tag}\n`).join('');
  const parts = [`info_begin\nformat: 2\nmpd_version: 0.23\nfs_charset: UTF-8\n${header}info_end\n`];
  const walk = (folder: Folder, prefix: string) => {
    for (const [name, child] of folder.folders) {
      parts.push(`directory: ${name}\n${MTIME}begin: ${prefix}${name}\n`);
      walk(child, `${prefix}${name}/`);
      parts.push(`end: ${prefix}${name}\n`);
    }
    parts.push(folder.entries.join(''));
  };
  walk(root, '');
  // A million songs are too long for one string.
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

function formatSong(name: string, song: TestSong, known: Set<string>) {
  let text = `song_begin: ${name}\n`;
  if (song.duration !== undefined) text += `Time: ${song.duration}\n`;
  for (const tag in song.tags) {
    const values = song.tags[tag];
    if (!values || !known.has(tag)) continue;
    for (const value of typeof values === 'string' ? [values] : values) {
      text += `${tag}: ${value.replaceAll('\n', ' ')}\n`;
    }
  }
  return `${text}Format: 44100:16:2\n${MTIME}song_end\n`;
}
