import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createClient, type Message, toPlain } from 'dbus-native';
import { onTestFinished } from 'vitest';
import { isolatedEnv } from './pty.ts';
import { temporaryFolder } from './temporary-folder.ts';

export const TACET_NAME = 'org.mpris.MediaPlayer2.tacet';

/** A private dbus-daemon, which starts no services, with its socket at `bus` in `folder`. */
export async function startBus(folder = temporaryFolder()) {
  const socket = join(folder, 'bus');
  const address = `unix:path=${socket}`;
  const config = join(folder, 'bus.conf');
  const policy = '<allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>';
  writeFileSync(
    config,
    `<busconfig><type>session</type><listen>${address}</listen><policy context="default">${policy}</policy></busconfig>`,
  );
  const env = isolatedEnv({ DBUS_SESSION_BUS_ADDRESS: address });
  const daemon = spawn('dbus-daemon', [`--config-file=${config}`, '--nofork', '--print-address'], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(daemon, 'exit');
  const kill = async () => {
    daemon.kill('SIGKILL');
    await ended;
  };
  onTestFinished(kill);
  await Promise.race([
    once(daemon.stdout, 'data'),
    ended.then(() => Promise.reject(new Error('dbus-daemon did not start'))),
  ]);

  const client = createClient({ socket });
  client.connection.on('error', () => undefined);
  /** What has been announced, oldest first. */
  const signals: { member: string | undefined; body: unknown[] }[] = [];
  client.connection.on('message', ({ path, member, body }: Message) => {
    if (path === '/org/mpris/MediaPlayer2') signals.push({ member, body: toPlain(body) });
  });
  await client.addMatch("type='signal',path='/org/mpris/MediaPlayer2'");

  return {
    folder,
    /** Names this bus and no other. */
    env,
    client,
    signals,
    kill,
    /** The connection that holds tacet's name. */
    holder: () => client.getNameOwner(TACET_NAME).catch(() => undefined),
    call: (face: string, member: string, signature = '', ...body: unknown[]) =>
      client.invoke({
        destination: TACET_NAME,
        path: '/org/mpris/MediaPlayer2',
        interface: face,
        member,
        ...(signature && { signature, body }),
      }),
    /** What the real playerctl prints, if it fails too. */
    playerctl: (...args: string[]) =>
      promisify(execFile)('playerctl', ['--player=tacet', ...args], { env }).then(
        ({ stdout }) => stdout.trim(),
        ({ message }: Error) => message,
      ),
  };
}
