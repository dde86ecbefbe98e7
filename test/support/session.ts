import { onTestFinished } from 'vitest';
import { createStore } from 'zustand/vanilla';
import { KEPT_TAGS, type Track } from '../../src/model/track.ts';
import { MpdClient, type MpdClientOptions } from '../../src/mpd/index.ts';
import { openSession } from '../../src/store/open-session.ts';
import { until } from '../../src/store/session/slice.ts';
import { createSessionState } from '../../src/store/session-state.ts';
import type { TestMpd } from './mpd-server.ts';
import { temporaryFolder } from './temporary-folder.ts';

/** A session with no screen, once it has read the queue. `close` ends it as quitting does. */
export async function startSession(address: MpdClientOptions, cacheDirectory: string | undefined) {
  const client = new MpdClient(address);
  const store = createStore(createSessionState);
  const complaints: unknown[] = [];
  const session = openSession(client, {
    store,
    notifier: { say() {}, offerUndo() {}, complain: (problem) => complaints.push(problem) },
    stateDirectory: temporaryFolder(),
    journalName: (server) => server,
    cacheDirectory: () => cacheDirectory,
    login: address,
    findPlaylistFolders: async () => [],
  });
  onTestFinished(() => {
    session.catalogue.close();
    return client.close();
  });
  const settled = async () => {
    await until(store, ({ connection, status }) => connection.phase === 'up' && status !== undefined);
    do {
      await session.tasks.settled();
      await client.ping();
      await new Promise(setImmediate);
    } while (session.tasks.busy);
  };
  session.connection.start();
  await settled();
  return {
    ...session,
    complaints,
    settled,
    async close() {
      await session.queue.store();
      await client.close();
    },
  };
}

/** A song as one line, to compare what tacet holds with what MPD says. */
export function describeTrack({ file, title, number, duration = 0, common }: Track) {
  const tags = Object.entries({ ...common, Title: title && [title], Track: number && [number] });
  const pairs = tags.flatMap(([name, values]) => (values ? `${name}=${values.join('|')}` : []));
  return [file, Math.round(duration), ...pairs.sort()].join(' ');
}

/** The songs in a reply, read without tacet's parser, in the form of `describeTrack`. */
export async function describeReply(mpd: Pick<TestMpd, 'send'>, command: string) {
  const songs: { file: string; duration: number; tags: Map<string, string[]> }[] = [];
  for (const line of await mpd.send(command)) {
    const [, key, value] = /^(.*?): (.*)$/s.exec(line) ?? [];
    const song = songs.at(-1);
    if (key === 'file') songs.push({ file: value, duration: 0, tags: new Map() });
    else if (key === 'duration') song.duration = Number(value);
    else if (KEPT_TAGS.includes(key)) song.tags.set(key, [...(song.tags.get(key) ?? []), value]);
  }
  return songs.map(({ file, duration, tags }) => {
    const pairs = [...tags].map(([name, values]) => `${name}=${values.join(name === 'Title' ? ' / ' : '|')}`);
    return [file, Math.round(duration), ...pairs.sort()].join(' ');
  });
}
