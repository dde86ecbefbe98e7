import type { Duplex } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { type Address, resolveAddresses } from '../mpd/index.ts';
import { createScratch, type Scratch } from '../system/scratch.ts';
import { greets } from './daemon.ts';
import { checkDestination, type FarEnd, openStream, SshConnection, SshError } from './ssh.ts';

export type HandOver = <T>(task: () => Promise<T>) => Promise<T>;

export interface TunnelOptions {
  readonly destination: string;
  /** MPD's `host:port` or socket, as seen from the destination. Default: the usual ones. */
  readonly host?: string | undefined;
  readonly env: NodeJS.ProcessEnv;
  /** For the first login: the terminal is `free`, can be borrowed, or (undefined) must be left alone. */
  readonly terminal: 'free' | HandOver | undefined;
}

const GREETING_TIMEOUT_MS = 10_000;
const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 15_000;
/** Hosts ban an address that fails to log in too often. */
const DELAY_WHEN_REFUSED_MS = 120_000;
const STABLE_AFTER_MS = 10_000;

/** A private socket here that leads to MPD on another machine, and is made again whenever it drops. */
export class Tunnel {
  /** Why it is down, while it is. */
  problem: string | undefined;
  onChange: (() => void) | undefined;
  /** Lends ssh the terminal when logging in again takes a prompt. */
  handOver: HandOver | undefined;
  readonly #options: TunnelOptions;
  readonly #scratch: Scratch;
  readonly #closing = new AbortController();
  #waiting = new AbortController();
  #kept: Promise<void> | undefined;
  /** The user is interrupted once for each outage, and again only on request. */
  #mayAsk = true;

  static async open(options: TunnelOptions): Promise<Tunnel> {
    const { destination, host, terminal } = options;
    checkDestination(destination);
    if (host?.startsWith('@')) throw new Error(`ssh cannot reach the abstract socket ${host}`);
    const tunnel = new Tunnel(options);
    let ssh: SshConnection | undefined;
    try {
      tunnel.handOver = terminal === 'free' ? undefined : terminal;
      ssh = await (terminal === 'free' ? tunnel.#logIn(true) : tunnel.#logInQuietly());
      tunnel.#kept = tunnel.#keep(ssh, await tunnel.#findMpd(ssh));
      return tunnel;
    } catch (error) {
      await ssh?.close();
      await tunnel.close();
      const isToldAlready = terminal === 'free' && error instanceof SshError && error.wasShown;
      throw isToldAlready ? new Error(`ssh failed to reach ${destination}`, { cause: error }) : error;
    }
  }

  private constructor(options: TunnelOptions) {
    this.#options = options;
    this.#scratch = createScratch('tacet-ssh');
  }

  get socket(): string {
    return this.#scratch.socket;
  }

  /** One more stream through the same login. It fails while the tunnel is down. */
  stream(far: FarEnd): Duplex {
    return openStream(this.#scratch, this.#options.env, far);
  }

  /** If it is down, tries at once, with prompts if need be. */
  retry(): void {
    this.#mayAsk = true;
    this.#waiting.abort();
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#waiting.abort();
    await this.#kept;
    await this.#scratch.discard();
  }

  #logIn(attended: boolean): Promise<SshConnection> {
    const { destination, env } = this.#options;
    const { signal } = this.#closing;
    return SshConnection.open({ destination, env, scratch: this.#scratch, attended, signal });
  }

  async #logInQuietly(): Promise<SshConnection> {
    try {
      return await this.#logIn(false);
    } catch (error) {
      if (!(error instanceof SshError && error.wantsUser && this.#mayAsk && this.handOver)) throw error;
      this.#mayAsk = false;
      return this.handOver(() => {
        this.#closing.signal.throwIfAborted();
        process.stderr.write(`tacet: logging in to ${this.#options.destination} (Ctrl-C goes back)\n`);
        return this.#logIn(true);
      });
    }
  }

  async #findMpd(ssh: SshConnection): Promise<Address> {
    const { destination, host } = this.#options;
    const dependsOnAccount = host === undefined || host.startsWith('~/');
    const { addresses } = resolveAddresses({ host }, dependsOnAccount ? await ssh.farEnvironment() : {});
    for (const address of addresses) {
      await ssh.forward(address);
      if (await greets(this.socket, GREETING_TIMEOUT_MS)) return address;
    }
    await ssh.check();
    const tried = addresses.map(({ label }) => label).join(', ');
    throw new Error(
      ssh.wasProhibited
        ? `sshd on ${destination} does not allow forwarding to ${tried}; see AllowTcpForwarding in its config`
        : `Logged in to ${destination}, but MPD is not listening there on ${tried}; say where with --host or --port`,
    );
  }

  /** Having found one MPD, it goes back to that one and no other. */
  async #keep(first: SshConnection, far: Address): Promise<void> {
    const { signal } = this.#closing;
    let ssh: SshConnection | undefined = first;
    let failures = 0;
    let isRefused = false;
    for (;;) {
      if (ssh) {
        const since = performance.now();
        this.#report(undefined);
        this.#report((await ssh.ended).message);
        if (performance.now() - since > STABLE_AFTER_MS) failures = 0;
        this.#mayAsk = true;
        isRefused = false;
      }
      if (signal.aborted) return;
      const backOff = Math.min(FIRST_DELAY_MS * 2 ** failures++, LONGEST_DELAY_MS);
      this.#waiting = new AbortController();
      await delay(isRefused ? DELAY_WHEN_REFUSED_MS : backOff, undefined, {
        signal: this.#waiting.signal,
      }).catch(() => 'cut short');
      ssh = undefined;
      try {
        ssh = await this.#logInQuietly();
        await ssh.forward(far);
      } catch (error) {
        await ssh?.close();
        ssh = undefined;
        isRefused = error instanceof SshError && error.wantsUser;
        this.#report(`${isRefused ? 'Type :reconnect to log in. ' : ''}${(error as Error).message}`);
      }
    }
  }

  #report(problem: string | undefined): void {
    this.problem = problem;
    if (!this.#closing.signal.aborted) this.onChange?.();
  }
}
