import { parseSoundAddress, parseSoundFormat } from '../../config/sound.ts';
import type { Tunnel } from '../../host/tunnel.ts';
import { expandHome } from '../../system/paths.ts';
import type { Feed, Listener } from './feed.ts';
import { openUdp } from './feed.ts';
import { openFarFifo, openFifo } from './fifo.ts';
import { openHttp } from './http.ts';
import { isGarbled, Samples } from './samples.ts';

export interface SoundSource {
  readonly source: string;
  readonly format: string;
  /** In seconds. */
  readonly delay: number;
  readonly env: NodeJS.ProcessEnv;
  readonly tunnel?: Tunnel | undefined;
}

export type Heard = { readonly rate: number; readonly window: Float32Array } | { readonly problem: string };

// All in seconds.
const WINDOW = 0.08;
const SILENT_AFTER = 0.3;
const STALLED_AFTER = 2;
const REOPEN_AFTER = 5;
const RETRY_AFTER = 1;
const GARBLED_AFTER = 0.7;
/** A late frame, as after Ctrl-Z, is no fault of the source. */
const LONGEST_STEP = 0.25;

/** Keeps a source open, and says what it sounds like or why it does not. Its only clock is `listen`. */
export class Receiver {
  readonly #source: SoundSource;
  #feed: Feed | undefined;
  #samples: Samples;
  #window = new Float32Array(0);
  #failure: string | undefined;
  #untilOpening = 0;
  #quietFor = 0;
  #garbledFor = 0;

  constructor(source: SoundSource) {
    this.#source = source;
    this.#samples = new Samples(parseSoundFormat(source.format), source.delay);
  }

  /** Moves on by so many seconds. The window's length is a power of two, and it is reused. */
  listen(elapsed: number): Heard {
    const seconds = Math.min(elapsed, LONGEST_STEP);
    this.#quietFor += seconds;
    this.#untilOpening -= seconds;
    if (this.#untilOpening <= 0) this.#open();
    this.#feed?.poll?.();

    const { rate } = this.#samples;
    const length = 2 ** Math.round(Math.log2(rate * WINDOW));
    if (this.#window.length !== length) this.#window = new Float32Array(length);
    if (this.#quietFor > SILENT_AFTER) this.#window.fill(0);
    else this.#samples.advance(seconds, this.#window);
    this.#garbledFor = isGarbled(this.#window) ? this.#garbledFor + seconds : 0;
    const reason = this.#reason();
    return reason ? { problem: `${this.#source.source} ${reason}` } : { rate, window: this.#window };
  }

  close(): void {
    const feed = this.#feed;
    this.#feed = undefined;
    feed?.close();
  }

  #reason(): string | undefined {
    // An earlier failure is out of date once a new opening has lasted.
    if (this.#feed && this.#untilOpening < REOPEN_AFTER - STALLED_AFTER) this.#failure = undefined;
    if (this.#failure && this.#quietFor > SILENT_AFTER) return this.#failure;
    if (this.#quietFor > STALLED_AFTER) return 'sends no sound; is its output on?';
    if (this.#garbledFor > GARBLED_AFTER) return `sends noise; is its format ${this.#source.format}?`;
    return undefined;
  }

  /** Also after a long stall: an MPD that has restarted writes to a new fifo. */
  #open(): void {
    this.close();
    const { source, format, delay, env, tunnel } = this.#source;
    this.#untilOpening = REOPEN_AFTER;
    this.#samples = new Samples(parseSoundFormat(format), delay);
    let isOpen = true;
    const listener: Listener = {
      onFormat: (stated) => {
        this.#samples = new Samples(stated, delay);
      },
      onSound: (bytes) => {
        if (!isOpen) return;
        this.#samples.add(bytes);
        this.#failure = undefined;
        this.#quietFor = 0;
        this.#untilOpening = REOPEN_AFTER;
      },
      onFailure: (reason) => {
        if (!isOpen) return;
        this.#failure = reason;
        this.#untilOpening = RETRY_AFTER;
        this.close();
      },
    };
    const address = parseSoundAddress(source);
    let feed: Feed | undefined;
    if (address.kind === 'udp') feed = openUdp(address, listener);
    else if (address.kind === 'http') feed = openHttp(address, tunnel, listener);
    else if (tunnel) feed = openFarFifo(address.path, tunnel, listener);
    else feed = openFifo(expandHome(address.path, env), listener);
    this.#feed = feed && {
      ...feed,
      close(): void {
        isOpen = false;
        feed.close();
      },
    };
  }
}
