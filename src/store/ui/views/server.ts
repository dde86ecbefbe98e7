import type { Backend } from '../../../backend/backend.ts';
import { explain, unlessRefused } from '../../../backend/errors.ts';
import { listMounts } from '../../../backend/storage.ts';
import type { LineItem, Source } from '../../../model/items.ts';
import type { Mode, Stats, Status } from '../../../mpd/index.ts';
import { roughDuration } from '../../../text/time.ts';
import { count } from '../../../text/wording.ts';
import type { Partitions } from '../../partitions/partitions.ts';
import { DEFAULT_PARTITION, isHere } from '../../partitions/partitions.ts';
import type { Job, Jobs } from '../../peers/jobs.ts';
import { staled } from '../browsers.ts';
import { newList } from '../list.ts';
import type { Store } from '../state.ts';

export interface ServerScreenOptions {
  readonly store: Store;
  readonly backend: Backend;
  readonly partitions: Partitions;
  readonly jobs: Jobs;
  /** The name of the server in use, if it has one. */
  readonly name: string | undefined;
  serverNames(): readonly string[];
  execute(line: string): void;
}

export function describeCrossfade({ crossfade }: Status): string {
  return crossfade > 0 ? `${crossfade} s` : 'off';
}

export function describeMixRampDelay({ mixRampDelay }: Status): string {
  return mixRampDelay ? `${mixRampDelay} s` : 'off';
}

function fact(label: string, detail: string): LineItem {
  return { kind: 'line', key: label, label, detail };
}

/** Its note is the command line that it runs. */
function action({ execute }: ServerScreenOptions, label: string, detail: string, line: string): LineItem {
  return { ...fact(label, detail), note: `:${line}`, choose: () => execute(line) };
}

/** Asks for the rest of the command line. */
function question(options: ServerScreenOptions, row: LineItem, line: string, prompt: string): LineItem {
  const onSubmit = (text: string): void => (text.trim() ? options.execute(`${line} ${text}`) : undefined);
  return {
    ...row,
    note: `:${line}`,
    choose: () => options.store.getState().ask({ label: prompt, onSubmit }),
  };
}

async function outputRows(options: ServerScreenOptions): Promise<LineItem[]> {
  const { mpd, client } = options.backend;
  const outputs = await mpd.outputs();
  const here = outputs.filter(isHere).map(({ id, name, enabled }) => ({
    ...action(options, enabled ? 'On' : 'Off', name, `output toggle ${name}`),
    key: name,
    note: client.supports('toggleoutput') ? `:output toggle ${id + 1}` : 'needs the admin password',
  }));
  const elsewhere = options.partitions.outputsElsewhere(outputs).map((name) => ({
    ...action(options, 'Move here', name, `output move ${name}`),
    key: name,
    note: ':output move',
  }));
  return [...here, ...elsewhere];
}

async function partitionRows(options: ServerScreenOptions, status: Status): Promise<LineItem[]> {
  const { mpd, client, lacks } = options.backend;
  if (lacks('partitions') || !client.supports('listpartitions')) return [];
  const names = await mpd.listPartitions();
  const rows: LineItem[] = names.map((name) => ({
    ...(name === (status.partition ?? DEFAULT_PARTITION)
      ? fact('In use', name)
      : { ...action(options, 'Switch to', name, `partition switch ${name}`), note: ':partition switch' }),
    key: `=${name}`,
  }));
  if (client.supports('newpartition')) {
    const row = fact('Create…', 'a player with its own queue');
    rows.push(question(options, row, 'partition create', 'New partition: '));
  }
  if (client.supports('delpartition') && names.length > 1) {
    const row = fact('Delete…', 'a partition and its queue');
    rows.push(question(options, row, 'partition delete', 'Delete the partition named: '));
  }
  return rows;
}

function modeRow(options: ServerScreenOptions, label: string, mode: Mode, hasOnce: boolean): LineItem {
  const next = mode === false ? 'on' : mode === true && hasOnce ? 'once' : 'off';
  const now = mode === 'oneshot' ? 'once' : mode ? 'on' : 'off';
  return action(options, label, now, `${label.toLowerCase()} ${next}`);
}

async function playbackRows(options: ServerScreenOptions, status: Status): Promise<LineItem[]> {
  const { mpd, lacks } = options.backend;
  const modes = [
    modeRow(options, 'Single', status.single, !lacks('single once')),
    modeRow(options, 'Consume', status.consume, !lacks('consume once')),
  ];
  if (lacks('crossfade')) return modes;
  const crossfade = fact('Crossfade', describeCrossfade(status));
  const delay = fact('MixRamp delay', describeMixRampDelay(status));
  const level = fact('MixRamp level', `${status.mixRampDb ?? 0} dB`);
  return [
    question(options, crossfade, 'crossfade', 'Crossfade in seconds, or off: '),
    question(options, delay, 'mixramp-delay', 'MixRamp delay in seconds, or off: '),
    question(options, level, 'mixramp-db', 'MixRamp level in dB, such as -17: '),
    action(options, 'ReplayGain', await mpd.replayGainStatus(), 'replay-gain'),
    ...modes,
  ];
}

function databaseRows(options: ServerScreenOptions, status: Status, stats: Stats): LineItem[] {
  const { songs, albums, artists, databasePlayTime, databaseUpdated } = stats;
  const age = databaseUpdated && roughDuration((Date.now() - databaseUpdated.getTime()) / 1000);
  const changed = status.updateJob !== undefined ? 'scanning now…' : age ? `${age} ago` : 'never';
  const scans = [
    action(options, 'Update', 'scan for changed files', 'update'),
    action(options, 'Rescan', 'read every file again', 'rescan'),
  ];
  return [
    ...(options.backend.client.supports('update') ? scans : []),
    fact('Holds', [count(songs, 'song'), count(albums, 'album'), count(artists, 'artist')].join(' · ')),
    fact('Length', roughDuration(databasePlayTime)),
    fact('Last changed', changed),
  ];
}

async function mountRows(options: ServerScreenOptions): Promise<LineItem[]> {
  const { mpd, client, lacks } = options.backend;
  const mounts = lacks('mounts') ? undefined : await unlessRefused(listMounts(mpd));
  if (!mounts) return [];
  const rows = mounts.map(({ path, storage = '' }) => ({ ...fact(path, storage), key: `=${path}` }));
  if (client.supports('mount')) {
    const row = fact('Mount…', 'storage as a folder of the library');
    rows.push(question(options, row, 'mount', 'Name and URI, as in nas nfs://host/music: '));
  }
  if (client.supports('unmount') && mounts.length > 0) {
    const row = fact('Unmount…', 'and drop its songs from the library');
    rows.push(question(options, row, 'unmount', 'Unmount the folder named: '));
  }
  return rows;
}

const JOB_LABELS: Readonly<Record<Job, string>> = {
  timers: 'Stop timers',
  endless: 'Endless play',
  counts: 'Play counts',
  scrobbles: 'ListenBrainz',
  hooks: 'Hooks',
};

async function jobRows({ jobs }: ServerScreenOptions): Promise<LineItem[]> {
  const offers = await jobs.read();
  return Object.entries(JOB_LABELS).flatMap(([job, label]) => {
    const [holder, ...others] = offers.filter((offer) => offer.job === job);
    if (!holder) return [];
    const who = jobs.isOwn(holder)
      ? 'this player'
      : `the ${holder.role} on ${holder.host} (pid ${holder.pid})`;
    return fact(label, others.length > 0 ? `${who} · ${others.length} standing by` : who);
  });
}

function serverRows(options: ServerScreenOptions, stats: Stats): LineItem[] {
  const { client } = options.backend;
  const others = options.serverNames().filter((name) => name !== options.name);
  const facts = options.backend.describe(stats).map(([label, value]) => fact(label, value));
  return [
    fact('In use', options.name ?? client.address),
    ...others.map((name) => ({ ...action(options, 'Switch to', name, `server ${name}`), key: `=${name}` })),
    ...facts,
  ];
}

/** A part that MPD refuses says so, and leaves the others standing. */
async function section(title: string, loading: LineItem[] | Promise<LineItem[]>): Promise<LineItem[]> {
  const rows = await Promise.resolve(loading).catch((error) => [fact('Unavailable', explain(error))]);
  if (rows.length === 0) return [];
  const heading: LineItem = { kind: 'line', key: title, label: title, heading: true };
  return [heading, ...rows.map((row) => ({ ...row, key: `${title}/${row.key}`, label: `  ${row.label}` }))];
}

function serverSource(options: ServerScreenOptions): Source {
  const { mpd, lacks } = options.backend;
  return {
    id: 'server',
    title: 'Settings and statistics',
    empty: '',
    watches: ['output', 'partition', 'options', 'update', 'database', 'mount', 'subscription'],
    async load(): Promise<LineItem[]> {
      const [status, stats] = await Promise.all([mpd.status(), mpd.stats()]);
      const sections = await Promise.all([
        section('Outputs', outputRows(options)),
        section('Partitions', partitionRows(options, status)),
        section('Playback', playbackRows(options, status)),
        section('Database', lacks('statistics') ? [] : databaseRows(options, status, stats)),
        section('Mounts', mountRows(options)),
        section('Who does what', jobRows(options)),
        section('Server', serverRows(options, stats)),
      ]);
      return sections.flat();
    },
  };
}

/** The Server pane. Gives the function to call when the names of the servers may have changed. */
export function showServer(options: ServerScreenOptions): () => void {
  const { store } = options;
  const { setBrowser, updateColumn } = store.getState();
  // The first row is a heading.
  setBrowser('server', { columns: [{ ...newList(serverSource(options)), cursor: 1 }], depth: 0 });
  const outdate = (): void => updateColumn('server', 0, (list) => ({ ...list, phase: staled(list) }));
  // No event tells of the running time.
  store.subscribe(({ focus }, previous) => {
    if (focus === 'server' && previous.focus !== 'server') outdate();
  });
  return outdate;
}
