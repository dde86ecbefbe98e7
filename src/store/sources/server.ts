import type { Mode, Stats, Status } from '../../mpd/index.ts';
import { count } from '../../text/count.ts';
import { roughDuration } from '../../text/duration.ts';
import type { LineItem, Source } from '../items.ts';
import { explain } from '../messages.ts';
import { isMopidy } from '../mopidy.ts';
import { DEFAULT_PARTITION, isHere, outputsElsewhere } from '../partitions.ts';
import { ask } from '../prompt.ts';
import type { Session } from '../session.ts';

export interface ServerScreenParts {
  readonly session: Session;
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
function action({ execute }: ServerScreenParts, label: string, detail: string, line: string): LineItem {
  return { ...fact(label, detail), note: `:${line}`, choose: () => execute(line) };
}

/** Asks for the rest of the command line. */
function question(parts: ServerScreenParts, row: LineItem, line: string, prompt: string): LineItem {
  const onSubmit = (text: string): void => (text.trim() ? parts.execute(`${line} ${text}`) : undefined);
  return { ...row, note: `:${line}`, choose: () => ask(parts.session.store, { label: prompt, onSubmit }) };
}

async function outputRows(parts: ServerScreenParts): Promise<LineItem[]> {
  const { mpd, client } = parts.session;
  const outputs = await mpd.outputs();
  const here = outputs.filter(isHere).map(({ id, name, enabled }) => ({
    ...action(parts, enabled ? 'On' : 'Off', name, `output toggle ${name}`),
    key: name,
    note: client.supports('toggleoutput') ? `:output toggle ${id + 1}` : 'needs the admin password',
  }));
  const elsewhere = outputsElsewhere(parts.session, outputs).map((name) => ({
    ...action(parts, 'Move here', name, `output move ${name}`),
    key: name,
    note: ':output move',
  }));
  return [...here, ...elsewhere];
}

async function partitionRows(parts: ServerScreenParts, status: Status): Promise<LineItem[]> {
  const { mpd, client } = parts.session;
  if (!client.supports('listpartitions')) return [];
  const names = await mpd.listPartitions();
  const rows: LineItem[] = names.map((name) => ({
    ...(name === (status.partition ?? DEFAULT_PARTITION)
      ? fact('In use', name)
      : { ...action(parts, 'Switch to', name, `partition switch ${name}`), note: ':partition switch' }),
    key: `=${name}`,
  }));
  if (client.supports('newpartition')) {
    const row = fact('Create…', 'a player with its own queue');
    rows.push(question(parts, row, 'partition create', 'New partition: '));
  }
  if (client.supports('delpartition') && names.length > 1) {
    const row = fact('Delete…', 'a partition and its queue');
    rows.push(question(parts, row, 'partition delete', 'Delete the partition named: '));
  }
  return rows;
}

function modeRow(parts: ServerScreenParts, label: string, mode: Mode, hasOnce: boolean): LineItem {
  const next = mode === false ? 'on' : mode === true && hasOnce ? 'once' : 'off';
  const now = mode === 'oneshot' ? 'once' : mode ? 'on' : 'off';
  return action(parts, label, now, `${label.toLowerCase()} ${next}`);
}

async function playbackRows(parts: ServerScreenParts, status: Status): Promise<LineItem[]> {
  const { mpd, client } = parts.session;
  const modes = [
    modeRow(parts, 'Single', status.single, client.atLeast('0.21')),
    modeRow(parts, 'Consume', status.consume, client.atLeast('0.24')),
  ];
  if (isMopidy(client)) return modes;
  const crossfade = fact('Crossfade', describeCrossfade(status));
  const delay = fact('MixRamp delay', describeMixRampDelay(status));
  const level = fact('MixRamp level', `${status.mixRampDb ?? 0} dB`);
  return [
    question(parts, crossfade, 'crossfade', 'Crossfade in seconds, or off: '),
    question(parts, delay, 'mixramp-delay', 'MixRamp delay in seconds, or off: '),
    question(parts, level, 'mixramp-db', 'MixRamp level in dB, such as -17: '),
    action(parts, 'ReplayGain', await mpd.replayGainStatus(), 'replay-gain'),
    ...modes,
  ];
}

function databaseRows(parts: ServerScreenParts, status: Status, stats: Stats): LineItem[] {
  const { songs, albums, artists, databasePlayTime, databaseUpdated } = stats;
  const age = databaseUpdated && roughDuration((Date.now() - databaseUpdated.getTime()) / 1000);
  const changed = status.updateJob !== undefined ? 'scanning now…' : age ? `${age} ago` : 'never';
  const scans = [
    action(parts, 'Update', 'scan for changed files', 'update'),
    action(parts, 'Rescan', 'read every file again', 'rescan'),
  ];
  return [
    ...(parts.session.client.supports('update') ? scans : []),
    fact('Holds', [count(songs, 'song'), count(albums, 'album'), count(artists, 'artist')].join(' · ')),
    fact('Length', roughDuration(databasePlayTime)),
    fact('Last changed', changed),
  ];
}

function serverRows(parts: ServerScreenParts, stats: Stats): LineItem[] {
  const { client } = parts.session;
  const others = parts.serverNames().filter((name) => name !== parts.name);
  const facts = isMopidy(client)
    ? [fact('Mopidy', 'has no partitions, fades, ReplayGain or statistics')]
    : [
        fact('Protocol', client.version),
        fact('Running for', roughDuration(stats.uptime)),
        fact('Has played', roughDuration(stats.playTime)),
      ];
  return [
    fact('In use', parts.name ?? client.address),
    ...others.map((name) => ({ ...action(parts, 'Switch to', name, `server ${name}`), key: `=${name}` })),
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

export function serverSource(parts: ServerScreenParts): Source {
  const { mpd, client } = parts.session;
  return {
    id: 'server',
    title: 'Settings and statistics',
    empty: '',
    watches: ['output', 'partition', 'options', 'update', 'database'],
    async load(): Promise<LineItem[]> {
      const [status, stats] = await Promise.all([mpd.status(), mpd.stats()]);
      const sections = await Promise.all([
        section('Outputs', outputRows(parts)),
        section('Partitions', partitionRows(parts, status)),
        section('Playback', playbackRows(parts, status)),
        section('Database', isMopidy(client) ? [] : databaseRows(parts, status, stats)),
        section('Server', serverRows(parts, stats)),
      ]);
      return sections.flat();
    },
  };
}
