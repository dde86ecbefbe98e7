import { isAck, unlessRefused } from '../../../backend/errors.ts';
import { listMounts, scan, withoutLogin } from '../../../backend/storage.ts';
import type { Reply } from '../../../model/write-result.ts';
import { AckCode, MpdServerError } from '../../../mpd/index.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { didYouMean } from '../../../text/similar.ts';
import type { Command, Context, ShellOnlyCommand } from '../../command.ts';
import { lacking, requireFeature } from './server.ts';

const NEEDS_CACHE = 'Mounts need a cache_directory in the "simple" database block of mpd.conf';

async function mountPaths({ backend }: Context): Promise<string[]> {
  return (await listMounts(backend.mpd)).map(({ path }) => path);
}

function folderName(typed: string): string {
  const path = typed.replace(/^\/+|\/+$/g, '');
  if (/^\.{0,2}$|\//.test(path))
    throw new UsageError(
      `"${withoutLogin(typed)}" cannot be a mount point: give a name with no slash, such as nas`,
    );
  return path;
}

/** MPD's own words name neither the path nor the remedy, and may repeat the password. */
function whyNotMounted({ code, message }: MpdServerError, path: string, uri: string): string {
  const shown = withoutLogin(uri);
  if (code === AckCode.NotFound) return NEEDS_CACHE;
  if (message.includes('Already exists')) return `The library has a folder "${path}" already`;
  if (message.includes('already mounted')) return `${shown} is mounted already`;
  if (message.includes('Unrecognized storage')) return `MPD has no storage plugin for ${shown}`;
  return `${shown} was not mounted. MPD says: ${withoutLogin(message)}`;
}

async function mount(context: Context, [typed = '', uri = '']: readonly string[]): Promise<Reply> {
  const { backend } = context;
  const path = folderName(typed);
  try {
    // Before 0.21.25 MPD drops the mount that is in the way.
    if ((await mountPaths(context)).includes(path)) throw new Error(`"${path}" is a mount already`);
    await backend.mpd.mount(path, uri);
  } catch (error) {
    if (!(error instanceof MpdServerError) || isAck(error, AckCode.Permission)) throw error;
    throw new Error(whyNotMounted(error, path, uri));
  }
  // MPD scans a mount by itself only if it has never seen it.
  await unlessRefused(scan(backend, path, { kind: 'update' }));
  return `Mounted ${withoutLogin(uri)} as "${path}"`;
}

async function unmount(context: Context, [typed = '']: readonly string[]): Promise<Reply> {
  const path = folderName(typed);
  const paths = await mountPaths(context);
  if (!paths.includes(path)) throw new Error(`There is no mount "${path}"${didYouMean(path, paths)}`);
  await context.backend.mpd.unmount(path);
  return `Unmounted "${path}"`;
}

export const mountCommands: (Command | ShellOnlyCommand)[] = [
  {
    name: 'mounts',
    description: 'List the storage that is mounted in the library',
    topic: 'Server',
    shell: {
      fields: ['path', 'uri'],
      async run(context): Promise<Reply> {
        requireFeature(context, 'mounts');
        return context.printList(await listMounts(context.backend.mpd), ({ path, storage }) => ({
          json: { path, uri: storage ?? null },
          text: storage ? `${path}  ${storage}` : path,
        }));
      },
    },
  },
  {
    name: 'mount',
    description: 'Mount storage as a folder of the library',
    topic: 'Server',
    args: [{ name: 'PATH' }, { name: 'URI', takes: 'rest' }],
    needs: ['server'],
    shell: {},
    unavailable: lacking('mounts'),
    run: mount,
  },
  {
    name: 'unmount',
    description: 'Take a mount out of the library',
    topic: 'Server',
    args: [{ name: 'PATH', takes: 'rest', complete: mountPaths }],
    needs: ['server'],
    shell: {},
    unavailable: lacking('mounts'),
    run: unmount,
  },
];
