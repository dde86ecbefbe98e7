import { writeFile } from 'node:fs/promises';
import { imageKindOf, UNKNOWN_KIND } from '../../formats/images/signature.ts';
import { isStream } from '../../model/track.ts';
import type { Reply } from '../../model/write-result.ts';
import { commands, type Output } from '../../mpd/index.ts';
import { UsageError } from '../../system/usage-error.ts';
import { roughDuration } from '../../text/time.ts';
import type { Row, ShellContext, ShellOnlyCommand } from '../command.ts';
import { watch } from '../shell/following.ts';
import { printPlaylists } from '../shell/playlists.ts';
import { SONG_FIELDS, STATUS_FIELDS, songRow, statusLines, statusRow } from '../shell/rows.ts';
import { oneOf } from '../values.ts';
import { completePath } from './editing/songs.ts';
import {
  changeOutput,
  createPartition,
  deletePartition,
  OUTPUT_ACTIONS,
  OUTPUT_NAME,
  PARTITION_NAME,
  requireFeature,
} from './server/server.ts';

const PARTITION_ACTIONS = ['create', 'delete'] as const;
const STATUS_AND_SONG = [commands.status(), commands.currentSong()] as const;

/** Numbered from 1, as in mpc. */
function outputRow({ id, name, plugin, enabled }: Output): Row {
  return {
    json: { number: id + 1, name, plugin: plugin ?? null, enabled },
    text: `${id + 1}  ${enabled ? 'on ' : 'off'}  ${name}`,
  };
}

async function outputs(context: ShellContext, [word, name]: readonly string[]): Promise<Reply> {
  const { printList } = context;
  if (word === undefined) return printList(await context.backend.mpd.outputs(), outputRow);
  oneOf(word, OUTPUT_ACTIONS);
  if (name === undefined) throw new UsageError(`OUTPUT is missing: give the name or number to ${word}`);
  return changeOutput(context, word, name);
}

async function partitions(context: ShellContext, [word, name]: readonly string[]): Promise<Reply> {
  const { printList } = context;
  requireFeature(context, 'partitions');
  if (word === undefined)
    return printList(await context.backend.mpd.listPartitions(), (each) => ({
      json: { name: each },
      text: each,
      exact: true,
    }));
  const change = oneOf(word, PARTITION_ACTIONS) === 'create' ? createPartition : deletePartition;
  if (name === undefined) throw new UsageError(`NAME is missing: give the partition to ${word}`);
  return change(context, name);
}

async function stats(context: ShellContext): Promise<Reply> {
  const { printOne } = context;
  requireFeature(context, 'statistics');
  const { songs, albums, artists, databasePlayTime, databaseUpdated, uptime, playTime } =
    await context.backend.mpd.stats();
  const updated = databaseUpdated?.toISOString() ?? null;
  await printOne({
    json: { songs, albums, artists, duration: databasePlayTime, updated, uptime, played: playTime },
    text: [
      `songs: ${songs}`,
      `albums: ${albums}`,
      `artists: ${artists}`,
      `duration: ${roughDuration(databasePlayTime)}`,
      `updated: ${updated ?? 'never'}`,
      `uptime: ${roughDuration(uptime)}`,
      `played: ${roughDuration(playTime)}`,
    ],
  });
}

async function firstPicture({ backend, warn }: ShellContext, file: string): Promise<Buffer> {
  const { findCover } = await import('../../media/covers/find-cover.ts');
  let unknown: Uint8Array | undefined;
  const found = await findCover(backend, file, {
    async convert({ file: picture }): Promise<Uint8Array> {
      if (imageKindOf(picture)) return picture;
      unknown ??= picture;
      throw new Error(UNKNOWN_KIND);
    },
  });
  if (found && 'cover' in found) return Buffer.from(found.cover);
  if (unknown) {
    // Another program may know more kinds than tacet does.
    warn(`The cover of "${file}" may be broken: ${UNKNOWN_KIND}`);
    return Buffer.from(unknown);
  }
  // A path that is no song gets that for its reason.
  if (!isStream(file)) await (await import('./shell/named-song.ts')).namedSong(backend, file);
  const problem = found?.problem;
  throw new Error(
    problem ? `The cover of "${file}" cannot be had: ${problem}` : `There is no cover for "${file}"`,
  );
}

async function cover(context: ShellContext, [uri]: readonly string[]): Promise<Reply> {
  const { options, writeBinary } = context;
  const file = uri ?? (await context.backend.mpd.currentSong())?.file;
  if (file === undefined) throw new Error('Nothing is playing');
  const picture = await firstPicture(context, file);
  if (typeof options.output !== 'string') return writeBinary(picture);
  await writeFile(options.output, picture).catch(({ code, message }) => {
    throw new Error(
      `Cannot write ${options.output}: ${code === 'ENOENT' ? 'its folder does not exist' : message}`,
    );
  });
  return `Saved the cover as ${options.output}`;
}

/** The player shows all of this on its screens. */
export const reportCommands: ShellOnlyCommand[] = [
  {
    name: 'status',
    description: 'Print the song, the volume and the modes',
    topic: 'Playback',
    args: [{ name: 'FORMAT', optional: true }],
    shell: {
      takesFormat: true,
      fields: STATUS_FIELDS,
      async run(context): Promise<Reply> {
        const { printOne } = context;
        const [status, song] = await context.backend.mpd.batch(STATUS_AND_SONG);
        await printOne({ ...statusRow(status, song), text: statusLines(status, song) });
      },
    },
  },
  {
    name: 'current',
    description: 'Print the song that is playing or paused',
    topic: 'Playback',
    shell: {
      fields: STATUS_FIELDS,
      async run(context): Promise<Reply> {
        const { printOne } = context;
        const [status, song] = await context.backend.mpd.batch(STATUS_AND_SONG);
        if (!song || status.state === 'stop') return printOne(undefined);
        const { json, text } = songRow(song);
        await printOne({ ...statusRow(status, song), json, text });
      },
    },
  },
  {
    name: 'watch',
    description: 'Print a line at each change, for status bars',
    topic: 'Playback',
    shell: {
      fields: STATUS_FIELDS,
      options: [{ name: 'tick', description: 'Also look at the time once a second while playing' }],
      lasting: true,
      run: watch,
    },
  },
  {
    name: 'outputs',
    description: 'List the outputs, or enable, disable, toggle or move one',
    topic: 'Server',
    args: [
      { name: 'ACTION', optional: true, complete: () => OUTPUT_ACTIONS },
      { ...OUTPUT_NAME, optional: true },
    ],
    shell: {
      fields: ['number', 'name', 'plugin', 'enabled'],
      run: outputs,
    },
  },
  {
    name: 'partitions',
    description: 'List the partitions, or create or delete one',
    topic: 'Server',
    args: [
      { name: 'ACTION', optional: true, complete: () => PARTITION_ACTIONS },
      { ...PARTITION_NAME, optional: true },
    ],
    shell: { fields: ['name'], run: partitions },
  },
  {
    name: 'stats',
    description: 'Print the size of the library and how long MPD has run',
    topic: 'Server',
    shell: { fields: ['songs', 'albums', 'artists', 'duration', 'updated', 'uptime', 'played'], run: stats },
  },
  {
    name: 'queue',
    description: 'Print the queue',
    topic: 'Queue',
    shell: {
      fields: SONG_FIELDS,
      run: (context) =>
        context.printList(context.backend.client.with({ wait: false }).eachQueueSong(), (song) => {
          const row = songRow(song);
          return { ...row, text: `${song.position + 1}  ${row.text}` };
        }),
    },
  },
  {
    name: 'playlists',
    description: 'Print the names of the playlists',
    topic: 'Playlists',
    shell: {
      fields: ['name', 'query'],
      run: printPlaylists,
    },
  },
  {
    name: 'cover',
    description: 'Write out the cover of a song, or of the current one',
    topic: 'Library',
    args: [{ name: 'URI', optional: true, takes: 'rest', complete: completePath }],
    shell: {
      options: [
        {
          name: 'output',
          value: { name: 'FILE', isFile: true },
          description: 'Write to a file, not to standard output',
        },
      ],
      run: cover,
    },
  },
];
