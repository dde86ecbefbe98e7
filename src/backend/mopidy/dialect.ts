import type { MpdCommands } from '../../mpd/index.ts';
import type { Dialect, Feature } from '../backend.ts';
import { mopidyLibrary } from './library.ts';
import { MopidyPlaylists } from './playlists.ts';
import { MOPIDY_QUEUE } from './queue.ts';
import { mopidySearch } from './search.ts';

const LACKS: Partial<Record<Feature, string>> = {
  ratings: 'Mopidy keeps no ratings',
  'up next in random order': 'Mopidy has no up next while random is on',
  'single once': 'Mopidy has single on or off, not once',
  'consume once': 'Mopidy has consume on or off, not once',
  'tag edits': 'Tags cannot be edited with Mopidy, which cannot be asked to read them again',
  scans: 'Mopidy cannot be asked to scan: run "mopidy local scan" on its host',
};

export function mopidyDialect(mpd: MpdCommands): Dialect {
  return {
    lacks: (feature) => LACKS[feature] ?? `Mopidy has no ${feature}`,
    describe: () => [['Mopidy', 'has no partitions, fades, ReplayGain or statistics']],
    library: mopidyLibrary(mpd),
    search: mopidySearch(mpd),
    queue: MOPIDY_QUEUE,
    playlists: new MopidyPlaylists(mpd),
  };
}
