import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { type IPty, spawn } from '@lydell/node-pty';
import { createEmulator, type Emulator } from '../../test/support/emulator.ts';

export interface Launch {
  file: string;
  args: string[];
  env: NodeJS.ProcessEnv;
  columns: number;
  rows: number;
}

const PATIENCE_MS = 300_000;
const QUIET_MS = 25;

/** A program on a real pty, with the time of every byte that it writes. */
export class Program {
  readonly started: number;
  bytes = 0;
  lastByteAt = 0;
  readonly #pty: IPty;
  readonly #emulator: Emulator;
  readonly #exit: Promise<unknown>;
  #onScreen: ((arrivedAt: number) => void) | undefined;

  constructor({ file, args, env, columns, rows }: Launch) {
    this.#emulator = createEmulator(columns, rows);
    this.started = performance.now();
    this.#pty = spawn(file, args, { cols: columns, rows, env });
    this.#exit = new Promise((resolve) => this.#pty.onExit(resolve));
    this.#pty.onData((data) => {
      const arrivedAt = performance.now();
      this.lastByteAt = arrivedAt;
      this.bytes += Buffer.byteLength(data);
      this.#emulator.xterm.write(data, () => this.#onScreen?.(arrivedAt));
    });
  }

  get screen(): string {
    return this.#emulator.text();
  }

  type(keys: string): void {
    this.#pty.write(keys);
  }

  /** When the bytes arrived that made the screen satisfy `holds`. */
  shows(holds: (screen: string) => boolean): Promise<number> {
    if (holds(this.screen)) return Promise.resolve(this.lastByteAt);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`Never shown: ${holds}\n${this.screen}`)), PATIENCE_MS);
      this.#onScreen = (arrivedAt) => {
        if (!holds(this.screen)) return;
        this.#onScreen = undefined;
        clearTimeout(timer);
        resolve(arrivedAt);
      };
    });
  }

  async quiet(milliseconds = QUIET_MS): Promise<void> {
    do await delay(milliseconds);
    while (performance.now() - this.lastByteAt < milliseconds);
  }

  /** From the key going in to the last byte of the frame that answers it. */
  async press(key: string): Promise<{ time: number; bytes: number }> {
    const [before, sent] = [this.bytes, performance.now()];
    this.type(key);
    while (this.bytes === before) {
      if (performance.now() - sent > PATIENCE_MS) throw new Error(`No answer to ${JSON.stringify(key)}`);
      await delay(3);
    }
    await this.quiet(8);
    return { time: this.lastByteAt - sent, bytes: this.bytes - before };
  }

  get cpuMilliseconds(): number {
    const tasks = `/proc/${this.#pty.pid}/task`;
    const nanoseconds = readdirSync(tasks).map((task) =>
      Number.parseInt(readFileSync(`${tasks}/${task}/schedstat`, 'utf8'), 10),
    );
    return nanoseconds.reduce((sum, time) => sum + time) / 1e6;
  }

  get peakMegabytes(): number {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.#pty.pid}/status`, 'utf8'))?.[1]) / 1024;
  }

  async stop(): Promise<void> {
    this.#pty.kill('SIGTERM');
    await this.#exit;
    this.#emulator.xterm.dispose();
  }
}
