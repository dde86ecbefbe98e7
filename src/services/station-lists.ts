import { replacing } from '../model/change.ts';
import { describeSongs, newEntries } from '../model/edit.ts';
import type { Entry } from '../model/entry.ts';
import { isStream } from '../model/track.ts';
import type { RunningService, ServiceContext } from './service.ts';

const UNREACHED = /CURL|HTTP status/;

/** Many stations have a list where their stream seems to be. When MPD fails on one, its streams take its place. */
export function openStationLists({ store, queue, references, tasks }: ServiceContext): RunningService {
  const open = async (station: Entry): Promise<void> => {
    const streams = newEntries(await references.streamsAt(station));
    const [first] = streams;
    if (!first || !queue.rows.includes(station)) return;
    queue.edit({
      label: `opened the stream of ${describeSongs([station])}`,
      changes: [
        ...replacing(queue.rows, station, streams),
        { type: 'resume', entry: first, elapsed: 0, state: 'play' },
      ],
    });
  };
  const stop = store.subscribe(({ status }, previous) => {
    const error = status?.error;
    if (!error || !previous.status || error === previous.status.error || UNREACHED.test(error)) return;
    const url = /\w+:\/\/[^\s"]*[^\s";]/.exec(error)?.[0];
    const isFailed = ({ track: { file } }: Entry): boolean => file === url && isStream(file);
    const station = url && queue.rows.find(isFailed);
    if (station) void tasks.add(open(station));
  });
  return { stop };
}
