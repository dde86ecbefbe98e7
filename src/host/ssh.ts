import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type { Address } from '../mpd/index.ts';
import type { Scratch } from '../system/scratch.ts';

export interface Login {
  /** `[user@]host`, or anything else that ssh takes in its place. */
  readonly destination: string;
  readonly env: NodeJS.ProcessEnv;
  readonly scratch: Scratch;
  /** Whether ssh may use the terminal, for its prompts and its errors. */
  readonly attended: boolean;
  readonly signal: AbortSignal;
}

export class SshError extends Error {
  /** It might have worked had ssh been free to ask for something. */
  readonly wantsUser: boolean;
  /** ssh's own words for it have been printed. */
  wasShown = false;

  constructor(message: string, wantsUser = false) {
    super(message);
    this.wantsUser = wantsUser;
  }
}

const POLL_MS = 10;
const KEPT_OUTPUT = 8192;
const REQUEST_TIMEOUT_MS = 10_000;
/** A ProxyCommand may hold the pipe open after ssh has gone. */
const LAST_WORDS_MS = 200;
const WANTS_USER = /Permission denied \(|Host key verification failed|Too many authentication failures/;
const NO_CAUSE = /^(channel \d+: |Connection closed by UNKNOWN|Warning: Permanently added|\s*$)/;
/** To prompt, ssh must share our process group, which also gets the Ctrl-C and Ctrl-Z meant for others. */
const DEAF_TO_KEYS = `trap '' INT QUIT TSTP; exec ssh "$@"`;

/** These beat the user's config, which was written for logins. All else in it holds. */
const OVERRIDES = [
  'ControlMaster=yes',
  'ControlPersist=no',
  'ClearAllForwardings=yes',
  'RemoteCommand=none',
  'PermitLocalCommand=no',
  'LogLevel=INFO',
  'ServerAliveInterval=5',
  'ServerAliveCountMax=2',
  'Compression=yes',
];

/** ssh hands the name to a shell in a ProxyCommand, so more than a leading dash is refused. */
export function checkDestination(destination: string): void {
  if (!/^[\p{L}\p{N}_.:@%+/[\]-]+$/u.test(destination) || /(^|[@/])-|^@|@$/.test(destination))
    throw new Error(`${JSON.stringify(destination)} is not an SSH host: write HOST or USER@HOST`);
}

function runSsh(args: readonly string[], env: NodeJS.ProcessEnv, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    const ssh = spawn('ssh', args, {
      env,
      signal,
      detached: true,
      timeout: REQUEST_TIMEOUT_MS,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let output = '';
    let errors = '';
    ssh.stdout.setEncoding('utf8').on('data', (text: string) => {
      output += text;
    });
    ssh.stderr.setEncoding('utf8').on('data', (text: string) => {
      errors += text;
    });
    ssh.on('error', (error: NodeJS.ErrnoException) =>
      reject(error.code === 'ENOENT' ? new SshError('ssh is not installed, or not on the PATH') : error),
    );
    ssh.on('close', (status) =>
      status === 0
        ? resolve(output)
        : reject(new SshError(`ssh failed: ${errors.trim().split(/\r?\n/)[0] || 'no answer'}`)),
    );
  });
}

/** An older ssh rejects options that it does not know, so these are given only where they are needed. */
async function furtherOverrides({ destination, env, signal, attended }: Login): Promise<string[]> {
  const config = (await runSsh(['-G', '-T', '--', destination], env, signal)).split('\n');
  return [
    ...(config.includes('forkafterauthentication yes') ? ['ForkAfterAuthentication=no'] : []),
    ...(config.includes('connecttimeout none') ? ['ConnectTimeout=15'] : []),
    ...(attended ? [] : ['BatchMode=yes']),
  ];
}

function forwardField(text: string): string {
  return text.replace(/[\\:[]/g, '\\$&');
}

function controlSocket({ directory }: Scratch): string {
  return join(directory, 'c');
}

function controlOption(scratch: Scratch): string[] {
  return ['-S', controlSocket(scratch).replaceAll('%', '%%')];
}

/** Without its master, ssh would make a connection of its own; the ProxyCommand rules that out. */
function throughMaster(scratch: Scratch, options: readonly string[], command: readonly string[]): string[] {
  const alone = ['-F', '/dev/null', '-o', 'ProxyCommand=false'];
  return [...alone, ...controlOption(scratch), ...options, '--', 'tacet', ...command];
}

/** A port as seen from the other machine, or a line for its shell. */
export type FarEnd = { readonly host: string; readonly port: number } | { readonly command: string };

/** The stream never just ends: it fails, with ssh's first words. Destroying it ends that ssh. */
export function openStream(scratch: Scratch, env: NodeJS.ProcessEnv, far: FarEnd): Duplex {
  const args =
    'command' in far
      ? throughMaster(scratch, ['-T'], [far.command])
      : throughMaster(scratch, ['-W', `[${far.host}]:${far.port}`], []);
  const ssh = spawn('ssh', args, { env, detached: true });
  const stream = new Duplex({
    read: () => ssh.stdout.resume(),
    write: (bytes, _, done) => ssh.stdin.write(bytes, () => done()),
    destroy(error, done): void {
      ssh.kill();
      for (const pipe of [ssh.stdin, ssh.stdout, ssh.stderr]) pipe.destroy();
      done(error);
    },
  });
  let words = '';
  ssh.stderr.setEncoding('utf8').on('data', (text: string) => {
    words ||= text.trim().split(/\r?\n/)[0] ?? '';
  });
  ssh.stdin.on('error', () => {}); // Why ssh has gone is told when it closes.
  ssh.stdout.on('data', (bytes) => stream.push(bytes) || ssh.stdout.pause());
  ssh.on('error', (error) => stream.destroy(error));
  ssh.on('close', () => stream.destroy(new SshError(words || 'the connection was closed')));
  return stream;
}

/**
 * One run of ssh, as a control master of our own. `ClearAllForwardings` would also clear an `-L`,
 * so forwards are added afterwards through the control socket.
 */
export class SshConnection {
  /** Resolves, with the cause, when ssh has gone. */
  readonly ended: Promise<SshError>;
  readonly #login: Login;
  readonly #ssh: ChildProcess;
  #output = '';
  #hasEnded = false;

  static async open(login: Login): Promise<SshConnection> {
    const control = controlSocket(login.scratch);
    const overrides = [...OVERRIDES, ...(await furtherOverrides(login))];
    login.signal.throwIfAborted();
    rmSync(control, { force: true });
    const connection = new SshConnection(login, overrides);
    let isCancelled = false;
    const show = (text: string): void => void (isCancelled || process.stderr.write(text));
    const cancel = (): void => {
      isCancelled = true;
      void connection.close();
    };
    if (login.attended) {
      connection.#ssh.stderr?.on('data', show);
      process.on('SIGINT', cancel);
    }
    // The control socket appears once ssh has logged in.
    do await delay(POLL_MS);
    while (!existsSync(control) && !connection.#hasEnded);
    connection.#ssh.stderr?.off('data', show);
    process.off('SIGINT', cancel);
    if (isCancelled || connection.#hasEnded) {
      const error = await connection.ended;
      error.wasShown = login.attended;
      throw isCancelled ? new SshError('The login was cancelled', true) : error;
    }
    // A banner is no cause of a later failure.
    connection.#output = '';
    return connection;
  }

  private constructor(login: Login, overrides: readonly string[]) {
    const { destination, env, scratch, attended, signal } = login;
    this.#login = login;
    const args = ['-N', '-T', ...controlOption(scratch), ...overrides.flatMap((option) => ['-o', option])];
    const ssh = spawn('/bin/sh', ['-c', DEAF_TO_KEYS, 'ssh', ...args, '--', destination], {
      // BatchMode does not reach a jump host's ssh. With no terminal and no askpass, that cannot ask either.
      env: attended ? env : { ...env, SSH_ASKPASS_REQUIRE: 'never' },
      detached: !attended,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.#ssh = ssh;
    if (ssh.pid !== undefined) scratch.adopt(ssh.pid, ssh);
    ssh.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.#output = (this.#output + text).slice(-KEPT_OUTPUT);
    });
    const close = (): void => void this.close();
    signal.addEventListener('abort', close);
    this.ended = new Promise<void>((resolve) => {
      ssh.once('close', () => resolve());
      ssh.once('exit', () => setTimeout(resolve, LAST_WORDS_MS).unref());
      ssh.on('error', (error) => {
        this.#output += error.message;
        resolve();
      });
    }).then(() => {
      this.#hasEnded = true;
      signal.removeEventListener('abort', close);
      ssh.stderr.destroy();
      const cause = this.#output.split(/[\r\n]/).findLast((line) => !NO_CAUSE.test(line));
      const words = cause?.replace(/^ssh: |\.$/g, '') ?? 'the connection was closed';
      return new SshError(`ssh failed: ${words}`, WANTS_USER.test(this.#output));
    });
  }

  /** Whether sshd has said that it does not allow a forward. */
  get wasProhibited(): boolean {
    return this.#output.includes('administratively prohibited');
  }

  /** Makes the near socket lead to this address, in place of any earlier one. */
  async forward(far: Address): Promise<void> {
    const { socket } = this.#login.scratch;
    const target = 'path' in far ? [far.path] : [far.host, String(far.port)];
    rmSync(socket, { force: true });
    await this.#request(['-O', 'forward', '-L', [socket, ...target].map(forwardField).join(':')]);
  }

  /** Rejects if ssh has gone. */
  async check(): Promise<void> {
    await this.#request(['-O', 'check']).catch(async () => {
      throw await this.close();
    });
  }

  /** What decides where MPD's socket is over there. Empty for an account that may run no commands. */
  async farEnvironment(): Promise<Record<string, string>> {
    const output = await this.#request(['-T'], 'env').catch(() => '');
    const found = output.matchAll(/^(HOME|XDG_RUNTIME_DIR)=(\/.*)$/gm);
    return Object.fromEntries([...found].map(([, name, value]) => [name, value]));
  }

  close(): Promise<SshError> {
    this.#ssh.kill();
    return this.ended;
  }

  #request(options: readonly string[], ...command: string[]): Promise<string> {
    const { env, signal, scratch } = this.#login;
    return runSsh(throughMaster(scratch, options, command), env, signal);
  }
}
