import type { Facet } from '../../../model/song-set.ts';
import { findTag, KEPT_TAGS } from '../../../model/track.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { didYouMean } from '../../../text/similar.ts';
import type { Argument, ShellOnlyCommand } from '../../command.ts';
import { SONG_FIELDS } from '../../shell/rows.ts';
import { completePath } from '../editing/songs.ts';

export const SONG_URI: Argument = { name: 'URI', optional: true, takes: 'rest', complete: completePath };

function facetNames(): string[] {
  return [...KEPT_TAGS.map((tag) => tag.toLowerCase()), 'year'];
}

function toFacet(word: string): Facet {
  const facet = word.toLowerCase() === 'year' ? 'year' : findTag(word.replace('-', ''));
  if (facet) return facet;
  const hint = didYouMean(word, facetNames()) || ', such as artist, album, genre or year';
  throw new UsageError(`"${word}" is not a tag that can be listed${hint}`);
}

/** What the Files, Library and info screens show. */
export const libraryReports: ShellOnlyCommand[] = [
  {
    name: 'ls',
    description: 'Print the folders, songs and playlist files in a folder',
    topic: 'Library',
    args: [{ ...SONG_URI, name: 'PATH' }],
    shell: {
      fields: ['type', ...SONG_FIELDS],
      run: async (context, [path = '']) => (await import('./print-library.ts')).printFolder(context, path),
    },
  },
  {
    name: 'list',
    description: 'Print the values of a tag, in all songs or those that match',
    topic: 'Library',
    args: [
      { name: 'TAG', complete: facetNames },
      { name: 'QUERY', optional: true, takes: 'rest' },
    ],
    shell: {
      fields: ['name'],
      run: async (context, [tag = '', query]) =>
        (await import('./print-library.ts')).printNames(context, toFacet(tag), query),
    },
  },
  {
    name: 'info',
    description: 'Print all that is known of a song, or of the current one',
    topic: 'Library',
    args: [SONG_URI],
    shell: {
      fields: ['rating', 'playlists', ...SONG_FIELDS],
      run: async (context, [uri]) => (await import('./print-library.ts')).printInfo(context, uri),
    },
  },
];
