import { readdir, readFile } from 'node:fs/promises';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { type Address, type MpdClient, resolveAddresses } from '../mpd/index.ts';
import { configHome, expandHome, home } from '../system/paths.ts';

type Env = NodeJS.ProcessEnv;

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/;
const DEFAULT_PORT = '6600';

/** The files that the mpd processes of this machine were started with. */
async function runningConfigs(): Promise<string[]> {
  const processes = (await readdir('/proc').catch(() => [])).filter((name) => /^\d+$/.test(name));
  const lines = await Promise.all(
    processes.map((pid) => readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '')),
  );
  return lines.flatMap((line, index) => {
    const [program = '', ...args] = line.split('\0');
    if (basename(program) !== 'mpd') return [];
    return args
      .filter((arg) => /^[^-]/.test(arg))
      .map((arg) => resolve(`/proc/${processes[index]}/cwd`, arg));
  });
}

function usualConfigs(env: Env): string[] {
  return [
    join(configHome(env), 'mpd/mpd.conf'),
    join(home(env), '.mpdconf'),
    join(home(env), '.mpd/mpd.conf'),
    '/etc/mpd.conf',
  ];
}

/** The values of a setting outside any block, since outputs have a `port` and an address of their own. */
function valuesOf(config: string, key: string, env: Env): string[] {
  const top = config.replace(/^\s*\w+\s*\{[\s\S]*?^\s*\}/gm, '');
  return [...top.matchAll(new RegExp(`^\\s*${key}\\s+"((?:[^"\\\\\\n]|\\\\.)*)"`, 'gm'))].map(
    ([, value = '']) =>
      expandHome(value.replace(/\\(.)/g, '$1').replace(/^\$HOME(?=\/)/, '~'), env)
        .replace(/^\$XDG_CONFIG_HOME/, () => configHome(env))
        .replace(/^\$(XDG_\w+)/, (text, name: string) => env[name] ?? text),
  );
}

function listensAt(config: string, address: Address, env: Env): boolean {
  const bound = valuesOf(config, 'bind_to_address', env);
  if ('path' in address) {
    // systemd opens these sockets on MPD's behalf, so its config need not name them.
    const usual = resolveAddresses({}, { XDG_RUNTIME_DIR: env.XDG_RUNTIME_DIR }).addresses;
    return bound.includes(address.path) || usual.some(({ label }) => label === address.path);
  }
  const [port = DEFAULT_PORT] = valuesOf(config, 'port', env);
  const ports = bound
    .filter((each) => !/^[/@]/.test(each))
    .map((each) => /^([^:]+|\[.*\]):(\d+)$/.exec(each)?.[2] ?? port);
  return LOOPBACK.test(address.host) && (bound.length > 0 ? ports : [port]).includes(`${address.port}`);
}

/** The playlist folders of the mpd.conf files on this machine that name this address. Connects to nothing. */
export async function configuredPlaylistFolders(label: string, env: Env): Promise<string[]> {
  const [address] = resolveAddresses({ host: label }, {}).addresses;
  if ('host' in address && !LOOPBACK.test(address.host)) return [];
  const paths = [...(await runningConfigs()), ...usualConfigs(env)];
  const configs = await Promise.all(paths.map((path) => readFile(path, 'utf8').catch(() => '')));
  return configs
    .filter((config) => listensAt(config, address, env))
    .flatMap((config) => valuesOf(config, 'playlist_directory', env))
    .filter(isAbsolute);
}

/** Where an MPD on this machine may keep its playlists. From 0.24 it tells a client on its socket. */
export async function localPlaylistFolders(client: MpdClient, env: Env): Promise<string[]> {
  const canAsk = /^[/@]/.test(client.address);
  const told = canAsk
    ? await client
        .with({ wait: false })
        .config()
        .catch(() => undefined)
    : undefined;
  return told?.playlistDirectory ? [told.playlistDirectory] : configuredPlaylistFolders(client.address, env);
}
