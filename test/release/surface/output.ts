import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished, vi } from 'vitest';
import { BUILT_PROGRAM, isolatedEnv } from '../../support/pty.ts';
import { serverWith, tacet } from '../built.ts';
import { manualEntries } from './manual.ts';

const DRY_RUN = ['--where', 'tide', '--dry-run'];
const ARGUMENTS: Record<string, string[]> = {
  search: ['tide'],
  list: ['artist'],
  listen: ['lights'],
  playlist: ['late'],
  tag: ['title', 'Ebb', ...DRY_RUN],
  untag: ['title', ...DRY_RUN],
  'number-tracks': DRY_RUN,
  'tags-from-names': ['%title%', ...DRY_RUN],
};
const LASTING = ['watch', 'listen'];

/** Each field with its type, as in `.song.tags.Artist[] string`. */
function shapeOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => shapeOf(item, `${path}[]`));
  if (value === null) return [`${path} null`];
  if (typeof value !== 'object') return [`${path} ${typeof value}`];
  return Object.entries(value).flatMap(([key, field]) => shapeOf(field, `${path}.${key}`));
}

async function firstLine(env: NodeJS.ProcessEnv, args: string[]) {
  const child = spawn(process.execPath, [BUILT_PROGRAM, ...args], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stdout);
  const [line] = await Promise.race([once(lines, 'line'), once(lines, 'close')]);
  if (line === undefined) throw new Error(`tacet ${args.join(' ')} printed nothing`);
  return line;
}

/** What each subcommand with `--json` prints, on a server where every list has an entry. */
export async function jsonNames() {
  const server = await serverWith({
    audio: true,
    songs: [{ file: 'tide.flac', tags: { Artist: 'Oda Vinter', Title: 'Tide' } }],
    files: { 'tide.lrc': '[00:01]Low water\n' },
    playlists: { late: ['tide.flac'] },
  });
  const env = isolatedEnv({ MPD_HOST: server.socket });
  await server.send('add tide.flac');
  // This leaves an earlier queue for `history`.
  await tacet(env, 'clear');
  await server.send('add tide.flac', 'prio 3 0', 'mixrampdelay 2', 'play', 'pause 1');

  await server.send('sticker set song tide.flac rating 8');

  const shapes = manualEntries()
    .filter(({ fields }) => fields.length > 0)
    .map(async ({ name }) => {
      const args = [name, ...(ARGUMENTS[name] ?? []), '--json'];
      const printed = await (LASTING.includes(name) ? firstLine(env, args) : tacet(env, ...args));
      return shapeOf(JSON.parse(printed)).map((field) => `json ${name} ${field}`);
    });
  // MPD refuses the message until `listen` has subscribed.
  const sent = vi.waitFor(() => server.send('sendmessage lights dim'), 30_000);
  const [names] = await Promise.all([Promise.all(shapes), sent]);
  return names.flat();
}

export async function formatNames() {
  const entries = manualEntries();
  const env = isolatedEnv({ MPD_HOST: (await serverWith({})).socket });
  // The two long lists, which the others share. An unknown field is an error.
  for (const { name, fields } of entries.filter(({ name }) => name === 'status' || name === 'queue'))
    await tacet(env, name, '-f', fields.map((field) => `%${field}%`).join(''));
  return entries.flatMap(({ name, fields }) => fields.map((field) => `format ${name} %${field}%`));
}
