import type { Terminal } from '../terminal.ts';
import type { PictureFormat, Preference, Protocol } from './format.ts';

const KITTY_QUERY = '\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\';
const NAME_QUERY = '\x1b[>0q';
/**
 * Asks for window size, cell size, sixel colours and sixel size limit. Last come the device attributes: every
 * terminal answers that query, which ends the wait.
 */
const SIZE_QUERIES = '\x1b[14t\x1b[16t\x1b[?1;1;0S\x1b[?2;1;0S\x1b[c';
const WAIT_MS = 200;
const USUAL_CELL = { width: 8, height: 16 };
const LEAST_CELL_HEIGHT = 6;
/** Width over height, in the narrowest of common fonts. */
const NARROWEST_CELL = 0.45;
const BLOCKS = { protocol: 'blocks', cell: { width: 1, height: 2 }, tmux: false } as const;

/** Finds out how a terminal shows pictures. An answer counts however late it comes. */
export class GraphicsProbe {
  readonly close: () => void;
  readonly #terminal: Terminal;
  readonly #env: NodeJS.ProcessEnv;
  readonly #onAnswer: () => void;
  readonly #offered = new Set<Protocol>();
  #cell: PictureFormat['cell'] | undefined;
  /** xterm may refuse to tell sizes, but its sixel size limit is its window's size, up to some maximum. */
  #isXterm = false;
  #leastCell: PictureFormat['cell'] | undefined;
  #colors = 256;
  #asked = false;
  #stopWaiting: (() => void) | undefined;

  constructor(terminal: Terminal, env: NodeJS.ProcessEnv, onAnswer: () => void) {
    this.#terminal = terminal;
    this.#env = env;
    this.#onAnswer = onAnswer;
    if (env.LC_TERMINAL === 'iTerm2') this.#offered.add('iterm2');
    const stops = [
      terminal.onInput((events) => {
        for (const event of events) if (event.type === 'reply') this.#read(event.sequence);
      }),
      // A change of font size arrives as a resize.
      terminal.onResize(() => {
        this.#asked = false;
      }),
    ];
    this.close = () => {
      for (const stop of stops) stop();
      this.#stopWaiting?.();
    };
  }

  /** Whether sizes that the terminal gave may have changed since. */
  get outdated(): boolean {
    return !this.#asked && !this.#terminal.handedOver && (this.#cell ?? this.#leastCell) !== undefined;
  }

  /** Asks the terminal, unless it has been asked or need not be, and waits a moment for its answer. */
  async ask({ protocol: wanted }: Preference): Promise<void> {
    if (this.#asked || this.#onlyBlocks(wanted)) return;
    this.#asked = this.#terminal.ask((wanted === 'auto' ? KITTY_QUERY : '') + NAME_QUERY + SIZE_QUERIES);
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#stopWaiting = resolve;
      timer = setTimeout(resolve, WAIT_MS);
    });
    clearTimeout(timer);
  }

  /** The best format by what is known so far. */
  format({ protocol: wanted, indexed }: Preference): PictureFormat {
    // Sixel is measured in pixels, so without the cell size it might spill over the text.
    const cell = this.#cell ?? this.#leastCell;
    const usable: Protocol[] = cell ? ['iterm2', 'kitty', 'sixel'] : ['iterm2', 'kitty'];
    const protocol = wanted === 'auto' ? usable.find((name) => this.#offered.has(name)) : wanted;
    if (!protocol || this.#onlyBlocks(wanted)) return { ...BLOCKS, colors: indexed ? 256 : 2 ** 24 };
    return { protocol, cell: cell ?? USUAL_CELL, colors: this.#colors, tmux: !!this.#env.TMUX };
  }

  #onlyBlocks(wanted: Protocol | 'auto'): boolean {
    const { TMUX, STY, TERM = '', TERM_PROGRAM } = this.#env;
    if (wanted !== 'auto') return wanted === 'blocks';
    // Apple's terminal would print the kitty query.
    return !!(TMUX || STY) || /^(tmux|screen)/.test(TERM) || TERM_PROGRAM === 'Apple_Terminal';
  }

  #read(reply: string): void {
    const [kind, first = 0, second = 0, third = 0] = reply.match(/\d+/g)?.map(Number) ?? [];
    const { columns, rows } = this.#terminal.size;
    if (reply.startsWith('\x1b_Gi=31;OK')) this.#offered.add('kitty');
    else if (/^\x1bP>\|(iTerm2|WezTerm|mintty)/.test(reply)) this.#offered.add('iterm2');
    else if (reply.startsWith('\x1bP>|XTerm')) this.#isXterm = true;
    else if (this.#isXterm && /^\x1b\[\?2;0;\d+;\d+S$/.test(reply)) {
      const height = Math.max(LEAST_CELL_HEIGHT, Math.floor(third / rows));
      this.#leastCell = { width: Math.floor(Math.max(second / columns, height * NARROWEST_CELL)), height };
    } else if (/^\x1b\[[46];\d+;\d+t$/.test(reply)) {
      const width = Math.floor(kind === 4 ? second / columns : second);
      const height = Math.floor(kind === 4 ? first / rows : first);
      if (width >= 2 && height >= LEAST_CELL_HEIGHT) this.#cell = { width, height };
    } else if (/^\x1b\[\?1;0;\d+S$/.test(reply)) this.#colors = Math.max(2, Math.min(256, second));
    else if (/^\x1b\[\?[\d;]*c$/.test(reply)) {
      if (/;4[;c]/.test(reply)) this.#offered.add('sixel');
      this.#stopWaiting?.();
      this.#onAnswer();
    }
  }
}
