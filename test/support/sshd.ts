import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { createScratch } from '../../src/system/scratch.ts';
import { startRelay } from './relay.ts';

export interface SshdOptions {
  passphrase?: string;
  /** More lines for the user's ssh config, and for sshd's. */
  client?: string[];
  server?: string[];
}

function locate(program: string) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const path = folders.map((folder) => join(folder, program)).find(existsSync);
  if (!path) throw new Error(`${program} is not installed`);
  return path;
}

export async function unusedPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A real sshd on loopback, behind a relay. The `ssh` on the returned PATH knows it as `music`, and reads no ~/.ssh. */
export async function startSshd(
  { passphrase = '', client = [], server = [] }: SshdOptions,
  atEnd: (cleanUp: () => Promise<void>) => void,
) {
  const { directory, adopt, discard } = createScratch('tacet-sshd');
  atEnd(discard);
  const file = (name: string) => join(directory, name);
  const makeKey = (name: string, secret: string) =>
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-a', '1', '-N', secret, '-f', file(name)]);
  makeKey('host', '');
  makeKey('key', passphrase);
  const port = await unusedPort();
  const serverConfig = [
    ...server,
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${file('host')}`,
    `AuthorizedKeysFile ${file('key.pub')}`,
    `SetEnv HOME=${directory} XDG_RUNTIME_DIR=${directory}`,
    'PidFile none',
    'StrictModes no',
    'PermitUserRC no',
    'PasswordAuthentication no',
    'KbdInteractiveAuthentication no',
  ];
  writeFileSync(file('sshd_config'), serverConfig.join('\n'));
  // As root, sshd insists on the empty folder that its service would have made.
  if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true });
  const sshd = spawn(locate('sshd'), ['-D', '-e', '-f', file('sshd_config')], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  adopt(Number(sshd.pid), sshd);
  let log = '';
  sshd.stderr.on('data', (data) => {
    log += data;
  });
  while (!log.includes('Server listening')) {
    if (sshd.exitCode !== null) throw new Error(`sshd has ended: ${log}`);
    await delay(10);
  }
  const relay = await startRelay(port);
  atEnd(() => relay.close());

  const clientConfig = [
    ...client,
    'HostName 127.0.0.1',
    `Port ${relay.port}`,
    `User ${userInfo().username}`,
    `IdentityFile ${file('key')}`,
    'IdentitiesOnly yes',
    'IdentityAgent none',
    'HostKeyAlias music',
    `UserKnownHostsFile ${file('known_hosts')}`,
    'GlobalKnownHostsFile /dev/null',
  ];
  writeFileSync(file('config'), clientConfig.join('\n'));
  writeFileSync(file('known_hosts'), `music ${readFileSync(file('host.pub'))}`);
  mkdirSync(file('bin'));
  const wrapper = [
    '#!/bin/sh',
    // The far side is this machine, whose own MPD a test must not reach even when it fails.
    'case "$*" in *:/run/*|*":6600 "*) echo "not a server of this test" >&2; exit 1;; esac',
    `[ "$1" = -N ] && echo $$ >>'${file('pids')}'`,
    `exec '${locate('ssh')}' -F '${file('config')}' "$@"`,
  ].join('\n');
  writeFileSync(file('bin/ssh'), wrapper, { mode: 0o755 });

  return {
    /** The far account's HOME and XDG_RUNTIME_DIR. */
    directory,
    relay,
    PATH: `${file('bin')}${delimiter}${process.env.PATH}`,
    /** Of every ssh that has tried to log in. */
    pids: () =>
      existsSync(file('pids')) ? readFileSync(file('pids'), 'utf8').trim().split('\n').map(Number) : [],
  };
}

/** A zombie that nobody has reaped yet does not count. */
export function isAlive(pid: number) {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).includes('Z');
  } catch {
    return false;
  }
}
