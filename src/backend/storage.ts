import { AckCode, commands, type Mount, type MpdCommands } from '../mpd/index.ts';
import type { Backend } from './backend.ts';
import { isAck, unlessRefused } from './errors.ts';

export interface ScanOptions {
  readonly kind: 'update' | 'rescan';
  /** Resolve when the scan has finished, and not when it has begun. */
  readonly wait?: boolean;
}

/** MPD takes the login out of only some kinds of URI. A typed password may hold a `/` or an `@`. */
export function withoutLogin(uri: string): string {
  return uri.replace(/(?<=:\/\/)(?:[^/:[]*:(?!\d*\/).*?|[^/]*)@(?![^/]*@)/s, '');
}

/** What is mounted in the music folder, without that folder itself. */
export async function listMounts(mpd: MpdCommands): Promise<Mount[]> {
  return (await mpd.listMounts()).flatMap(({ path, storage }) =>
    path ? { path, ...(storage && { storage: withoutLogin(storage) }) } : [],
  );
}

function scansFinished({ client, mpd }: Backend): Promise<void> {
  const stops: (() => void)[] = [];
  return new Promise<void>((resolve, reject) => {
    const check = (): void =>
      void mpd.status().then(({ updateJob }) => updateJob === undefined && resolve(), reject);
    stops.push(
      client.on('update', check),
      client.on('connection', () =>
        reject(new Error('The connection was lost before the scan had finished')),
      ),
    );
    check();
  }).finally(() => {
    for (const stop of stops) stop();
  });
}

/** Scans a folder. The empty path is the whole library with its mounts, which MPD by itself passes over. */
export async function scan(backend: Backend, path: string, { kind, wait }: ScanOptions): Promise<void> {
  const { mpd } = backend;
  const mounts = path ? [] : ((await unlessRefused(listMounts(mpd))) ?? []);
  // No scan can end inside a command list, so one that does not show there runs on another server.
  const [, { updateJob }] = await mpd.batch([commands[kind](path), commands.status()]);
  for (const mount of mounts) await mpd[kind](mount.path);
  if (!wait) return;
  if (updateJob === undefined)
    throw new Error(
      'The scan has begun, but this MPD is a satellite and cannot tell when it ends: use --wait on the main server',
    );
  await scansFinished(backend);
}

export interface Scan {
  readonly kind: ScanOptions['kind'];
  readonly path: string;
}

/** MPD lets 32 scans wait, and other clients may need some of those places. */
const SCANS_AT_ONCE = 16;

/** Scans just these files or folders, and resolves when that has finished. */
export async function scanEach(
  backend: Backend,
  scans: readonly Scan[],
  onProgress: (done: number, total: number) => void,
): Promise<void> {
  for (let start = 0; start < scans.length; ) {
    onProgress(start, scans.length);
    const batch = scans.slice(start, start + SCANS_AT_ONCE).map(({ kind, path }) => commands[kind](path));
    // With auto_update, MPD fills those places itself when many files change. The batch then goes again.
    start += await backend.mpd.batch(batch).then(
      () => batch.length,
      (error) => (isAck(error, AckCode.UpdateBusy) ? 0 : Promise.reject(error)),
    );
    await scansFinished(backend);
  }
}
