import type { Readable } from 'node:stream';
import { InputDecoder, type InputEvent } from './input.ts';
import type { PlacedGraphic } from './pictures/format.ts';
import { Screen, type Size } from './screen.ts';
import { isDevice, type OutputStream, openWriter, type TerminalWriter } from './writer.ts';

export type { Size };

export interface TerminalOptions {
  stdin: Readable & { setRawMode?(raw: boolean): unknown };
  stdout: OutputStream;
}

// Alternate screen, hidden cursor, no autowrap, bracketed paste.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
const LEAVE = '\x1b[m\x1b[r\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';
const PUSH_TITLE = '\x1b[22;2t';
// The title is blanked for terminals that keep no stack of them.
const POP_TITLE = '\x1b]2;\x07\x1b[23;2t';
const MOUSE_ON = '\x1b[?1002h\x1b[?1006h';
const MOUSE_OFF = '\x1b[?1006l\x1b[?1002l';
/** Ctrl-C signals both a child and this process, and Node may report the child's exit before our signal. */
const LATE_SIGNAL_SECONDS = 0.5;

function sizeOf(stdout: OutputStream): Size {
  return { columns: stdout.columns || 80, rows: stdout.rows || 24 };
}

function titleChange(from: string | undefined, to: string | undefined): string {
  if (to === undefined) return from === undefined ? '' : POP_TITLE;
  return `${from === undefined ? PUSH_TITLE : ''}\x1b]2;${to}\x07`;
}

function subscribe<T>(listeners: Set<T>, listener: T): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** A terminal taken over for a full-screen program. */
export class Terminal {
  readonly #options: TerminalOptions;
  readonly #resizeListeners = new Set<(size: Size) => void>();
  readonly #inputListeners = new Set<(events: InputEvent[]) => void>();
  readonly #suspendListeners = new Set<() => void>();
  readonly #decoder = new InputDecoder((events) => {
    for (const listener of this.#inputListeners) listener(events);
  });
  #size: Size;
  #frame: string | undefined;
  /** Absent when what the terminal shows is unknown. */
  #screen: Screen | undefined;
  /** Present while the terminal is ours. */
  #writer: TerminalWriter | undefined;
  #placed: PlacedGraphic | undefined;
  /** Removes the graphic that was last painted, where clearing the screen may not. */
  #eraseGraphic = '';
  #closed = false;
  #mouse = false;
  #title: string | undefined;
  #takenBackAt = -Infinity;

  constructor(options: TerminalOptions) {
    this.#options = options;
    this.#size = sizeOf(options.stdout);
    options.stdout.on('resize', this.#resized);
    // This listener stays after closing, since leaving raw mode on a terminal that is gone is an error too.
    options.stdin.on('error', this.#hungUp);
    this.#enter();
  }

  get size(): Size {
    return this.#size;
  }

  /** Whether another program has the terminal, or had it so recently that its signals may still arrive. */
  get handedOver(): boolean {
    return !this.#closed && (!this.#writer || process.uptime() < this.#takenBackAt + LATE_SIGNAL_SECONDS);
  }

  /** Returns a function that removes the listener. */
  onResize(listener: (size: Size) => void): () => void {
    return subscribe(this.#resizeListeners, listener);
  }

  /** The listener is called once a packet. Returns a function that removes it. */
  onInput(listener: (events: InputEvent[]) => void): () => void {
    return subscribe(this.#inputListeners, listener);
  }

  /**
   * The listener is called just before the process is suspended, so only its synchronous work is done by then.
   * Returns a function that removes it.
   */
  onSuspend(listener: () => void): () => void {
    return subscribe(this.#suspendListeners, listener);
  }

  /** Shows a whole frame. While the terminal is backed up or handed over, only the latest is kept. */
  draw(frame: string): void {
    this.#frame = frame;
    this.#paint();
  }

  /** Lays a graphic over the frames until the next call or resize. It is sent again only if it changes. */
  place(placed: PlacedGraphic | undefined): void {
    const old = this.#placed;
    if (old?.graphic === placed?.graphic && old?.x === placed?.x && old?.y === placed?.y) return;
    this.#placed = placed;
    this.#paint();
  }

  /** Sends a query, whose answer arrives as input. False while another program has the terminal. */
  ask(query: string): boolean {
    this.#writer?.write(query);
    return this.#writer !== undefined;
  }

  /** While mouse reports are on, the terminal selects text only with Shift held. */
  setMouse(on: boolean): void {
    if (on !== this.#mouse) this.#writer?.write(on ? MOUSE_ON : MOUSE_OFF);
    this.#mouse = on;
  }

  /** The text must be clean. Undefined gives the window its own title back. */
  setTitle(title: string | undefined): void {
    if (title === this.#title || this.#writer?.backedUp) return;
    this.#writer?.write(titleChange(this.#title, title));
    this.#title = title;
  }

  /** OSC 52, which also works across SSH. */
  copy(text: string): void {
    this.#writer?.write(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`);
  }

  /** Clears the screen and paints the latest frame again. */
  redraw(): void {
    this.#screen = undefined;
    this.#paint();
  }

  /** Does what Ctrl-Z does outside raw mode: stops the whole job, and carries on when it is continued. */
  suspend(): void {
    this.#stop(0);
  }

  /** Gives the terminal to a task, such as running an editor, and takes it back when that settles. */
  async handOver<T>(task: () => Promise<T>): Promise<T> {
    if (!this.#writer) return task();
    this.#leave();
    if (isDevice(this.#options.stdout)) process.on('SIGTSTP', this.#stopWithChild);
    try {
      return await task();
    } finally {
      process.off('SIGTSTP', this.#stopWithChild);
      this.#takenBackAt = process.uptime();
      this.#enter();
    }
  }

  /** Gives the terminal back as it was found. */
  close(): void {
    this.#closed = true;
    this.#options.stdout.off('resize', this.#resized);
    this.#leave();
  }

  #enter(): void {
    if (this.#closed || this.#writer) return;
    const { stdin, stdout } = this.#options;
    stdin.setRawMode?.(true);
    stdin.on('data', this.#received).on('end', this.#hungUp).resume();
    if (isDevice(stdout)) {
      process.on('SIGTSTP', this.#stopAlone).on('SIGCONT', this.#continued);
      // A stopped job gets no SIGWINCH, so send one to make Node read the size again.
      if (this.#frame !== undefined) process.kill(process.pid, 'SIGWINCH');
    }
    this.#writer = openWriter(stdout, this.#paint);
    this.#writer.write(ENTER + (this.#mouse ? MOUSE_ON : '') + titleChange(undefined, this.#title));
    this.redraw();
  }

  #leave(): void {
    const writer = this.#writer;
    if (!writer) return;
    this.#writer = undefined;
    const { stdin } = this.#options;
    process.off('SIGTSTP', this.#stopAlone).off('SIGCONT', this.#continued);
    this.#decoder.reset();
    writer.end(
      this.#eraseGraphic + titleChange(this.#title, undefined) + (this.#mouse ? MOUSE_OFF : '') + LEAVE,
    );
    this.#eraseGraphic = '';
    stdin.off('data', this.#received).off('end', this.#hungUp).pause();
    stdin.setRawMode?.(false);
  }

  #stop(target: number): void {
    if (!this.#writer) return;
    this.#leave();
    this.#raiseStop(target);
    this.#enter();
  }

  /** Returns once we are continued, or at once if no shell is there to continue us. */
  #raiseStop(target: number): void {
    for (const listener of this.#suspendListeners) listener();
    if (isDevice(this.#options.stdout)) process.kill(target, 'SIGTSTP');
  }

  /** Ctrl-Z in a program that was handed the terminal stops this process too, so the listeners must hear of it. */
  readonly #stopWithChild = (): void => {
    process.off('SIGTSTP', this.#stopWithChild);
    this.#raiseStop(process.pid);
    process.on('SIGTSTP', this.#stopWithChild);
  };

  readonly #stopAlone = (): void => this.#stop(process.pid);

  /** After a SIGSTOP, which cannot be caught, the shell has changed modes and written over the screen. */
  readonly #continued = (): void => {
    this.#leave();
    this.#enter();
  };

  readonly #received = (packet: Buffer | string): void => this.#decoder.push(packet);

  /** Raises SIGHUP when input ends: only a Unix session's leader is sure to get it when its terminal closes. */
  readonly #hungUp = (): void => {
    if (!this.#writer || !isDevice(this.#options.stdout)) return;
    // With its input gone, the process might end before a real signal reached the listeners.
    if (!process.emit('SIGHUP', 'SIGHUP')) process.kill(process.pid, 'SIGHUP');
  };

  readonly #resized = (): void => {
    this.#size = sizeOf(this.#options.stdout);
    this.#screen = undefined;
    this.#placed = undefined;
    for (const listener of this.#resizeListeners) listener(this.#size);
    // Deferred, so that a listener can draw for the new size before the old frame would be painted.
    queueMicrotask(this.#paint);
  };

  readonly #paint = (): void => {
    if (!this.#writer || this.#writer.backedUp || this.#frame === undefined) return;
    const leftOver = this.#screen ? '' : this.#eraseGraphic;
    this.#screen ??= new Screen(this.#size);
    const output = leftOver + this.#screen.update(this.#frame, this.#placed);
    this.#eraseGraphic = this.#placed?.graphic.erase ?? '';
    if (output !== '') this.#writer.write(output);
  };
}

export function openTerminal(options: TerminalOptions): Terminal {
  return new Terminal(options);
}
