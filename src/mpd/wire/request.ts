import { MpdArgumentError, MpdServerError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { type Command, lineFor } from '../protocol/command.ts';
import type { Reader } from '../protocol/readers.ts';
import type { Ack } from './reply-parser.ts';

export interface RequestOptions {
  /** Sent as a command list, and resolved with an array. */
  list?: boolean | undefined;
  timeout?: number | undefined;
  tags?: readonly string[] | undefined;
  wait?: boolean | undefined;
  background?: boolean | undefined;
}

/** One command or one batch on its way through a connection, and the promise that waits for it. */
export class Request {
  readonly commands: readonly Command<unknown>[];
  readonly options: RequestOptions;
  readonly promise: Promise<unknown>;
  /** One for each command that MPD has accepted. */
  readonly results: unknown[] = [];
  /** The caller has its answer. After an abort or a timeout, MPD's reply may still be on its way. */
  settled = false;
  /** Some of the reply has come. */
  heard = false;
  /** When the current wait began, on the `AwakeClock` of the connection or waiting room that holds it. */
  waitingSince = 0;
  /** Called when a connection is done with what was last written, whatever the outcome. */
  onReply: (() => void) | undefined;
  onSettled: (() => void) | undefined;
  /** Called before the request fails for lack of a reply. Returns true if it will be sent again instead. */
  rescue: ((error: unknown) => boolean) | undefined;
  #resolve!: (value: unknown) => void;
  #reject!: (reason: unknown) => void;
  #lines: string[] | undefined;
  #written = 0;
  #reader: Reader<unknown> | undefined;

  constructor(commands: readonly Command<unknown>[], options: RequestOptions = {}) {
    for (const command of commands) {
      if (command.refusal) throw command.refusal;
      if (command.alone && options.list) {
        throw new MpdArgumentError(`"${command.name}" cannot be part of a batch`);
      }
    }
    this.commands = commands;
    this.options = options;
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  /** The command whose reply comes next. */
  get current(): Command<unknown> | undefined {
    return this.commands[this.results.length];
  }

  get reader(): Reader<unknown> | undefined {
    this.#reader ??= this.current?.reader();
    return this.#reader;
  }

  /** Part of a long batch is still to be written. */
  get hasMore(): boolean {
    return !this.settled && this.#written < this.commands.length;
  }

  /** The text to write next. Throws, before any part is written, if the server is too old for a command. */
  nextText(version: string): string {
    this.#lines ??= this.commands.map((command) => lineFor(command, version));
    this.heard = false;
    if (!this.options.list) return `${this.#lines[this.#written++]}\n`;
    let text = 'command_list_ok_begin\n';
    for (let bytes = 0; bytes < LIMITS.commandList && this.#written < this.#lines.length; ) {
      const line = this.#lines[this.#written++] as string;
      bytes += Buffer.byteLength(line) + 1;
      text += `${line}\n`;
    }
    return `${text}command_list_end\n`;
  }

  /** The current command succeeded. */
  endCommand(): void {
    let result: unknown;
    try {
      result = this.reader?.end();
    } catch (error) {
      this.reject(error);
    }
    this.results.push(result);
    this.#reader = undefined;
  }

  endReply(ack?: Ack): void {
    if (ack) {
      const command = ack.command || this.current?.name || '';
      this.reject(new MpdServerError(ack.message, ack.code, command, this.results));
    } else {
      // Ends the commands that got no `list_OK`: a single one, or all on a server that leaves it out.
      while (this.results.length < this.#written) this.endCommand();
      if (!this.hasMore && this.#settle()) {
        this.#resolve(this.options.list ? this.results : this.results[0]);
      }
    }
    this.onReply?.();
  }

  /** No reply will come. */
  fail(error: unknown): void {
    if (!this.settled && this.rescue?.(error)) {
      this.results.length = 0;
      this.#written = 0;
      this.#reader = undefined;
      return;
    }
    this.reject(error);
    this.onReply?.();
  }

  reject(reason: unknown): void {
    if (this.#settle()) this.#reject(reason);
  }

  #settle(): boolean {
    if (this.settled) return false;
    this.settled = true;
    this.onSettled?.();
    return true;
  }
}
