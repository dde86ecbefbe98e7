import { StringDecoder } from 'node:string_decoder';
import { ALT, characterKey, type KeyEvent, type MouseEvent, sequenceEvent } from './keys.ts';

export type InputEvent =
  KeyEvent | MouseEvent | { type: 'paste'; text: string } | { type: 'reply'; sequence: string };

const ESC = '\x1b';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
/** Characters kept of one paste or reply. The rest is read and dropped. */
export const MAX_TEXT = 1 << 20;
const MAX_SEQUENCE = 256;

const ESC_WAIT_MS = 25;
/** How long to wait after Esc and one character, which are either Alt with a key or the start of a sequence. */
const INTRODUCER_WAIT_MS = 500;
/** How long to wait for the rest of a sequence, paste or reply that has certainly begun. */
const STALL_WAIT_MS = 5000;

const SEQUENCE = /\x1b(?:\[\[[A-E]|\[\d+\$(?!y)|\[(?!\[$)[0-?]*[ -/]*[@-~]|O[\d;]*[@-~])/y;
const UNFINISHED_SEQUENCE = /\x1b(?:\[\[|\[[0-?]*[ -/]*|O[\d;]*)/y;
const STRING_INTRODUCERS = 'P]_^X';
/**
 * Ends a terminal's reply. Any control does, since replies hold none and a key such as Alt-P looks like the
 * start of one.
 */
const STRING_END = /\x1b\\|\x1b(?!$)|[\0-\x1a\x1c-\x1f]/;
/** The rest of a sequence whose Esc timed out as a key. Nobody types these within one packet. */
const LATE_TAIL = /^(?:\[[\d<?>A-DFHZ]|O[A-DFHP-S]$|_G[a-zA-Z]=|P[>\d][|$+]|\]\d+;)/;

function matchAt(pattern: RegExp, text: string, index: number): string | undefined {
  pattern.lastIndex = index;
  return pattern.exec(text)?.[0];
}

/** Turns the bytes a terminal sends into events, however they are split into packets. */
export class InputDecoder {
  readonly #emit: (events: InputEvent[]) => void;
  readonly #utf8 = new StringDecoder('utf8');
  #events: InputEvent[] = [];
  /** The end of the last packet, if it cannot be decoded until more arrives. */
  #pending = '';
  /** The paste or reply being read. */
  #open: { kind: 'paste' | 'reply'; text: string } | undefined;
  #escTimedOut = false;
  #timer: NodeJS.Timeout | undefined;

  /** `emit` is called at most once a packet, and when a wait ends in a key. */
  constructor(emit: (events: InputEvent[]) => void) {
    this.#emit = emit;
  }

  push(packet: Buffer | string): void {
    clearTimeout(this.#timer);
    let text = this.#pending + this.#utf8.write(packet);
    if (this.#escTimedOut && LATE_TAIL.test(text)) text = ESC + text;
    this.#escTimedOut = false;
    this.#pending = '';
    for (let index = 0; index < text.length; ) {
      if (!this.#open) index = this.#readKey(text, index);
      else if (this.#open.kind === 'paste') index = this.#readPaste(text, index);
      else index = this.#readReply(text, index);
    }
    if (this.#open || this.#pending) this.#timer = setTimeout(() => this.#giveUp(), this.#patience());
    this.#deliver();
  }

  /** Forgets anything half read. */
  reset(): void {
    clearTimeout(this.#timer);
    this.#utf8.end();
    this.#pending = '';
    this.#open = undefined;
    this.#escTimedOut = false;
  }

  #patience(): number {
    if (this.#open || this.#pending.length > 2) return STALL_WAIT_MS;
    return this.#pending === ESC ? ESC_WAIT_MS : INTRODUCER_WAIT_MS;
  }

  #giveUp(): void {
    const open = this.#open;
    const pending = this.#pending;
    this.reset();
    if (open?.kind === 'paste') this.#addPaste(open.text);
    else if (!open && pending === ESC) {
      this.#add(characterKey(ESC));
      this.#escTimedOut = true;
    } else if (!open && pending.length === 2) this.#add(characterKey(pending.charAt(1), ALT));
    this.#deliver();
  }

  #add(event: InputEvent | undefined): void {
    if (event) this.#events.push(event);
  }

  #addPaste(text: string): void {
    this.#add({ type: 'paste', text: text.replace(/\r\n?/g, '\n') });
  }

  #deliver(): void {
    const events = this.#events;
    this.#events = [];
    if (events.length > 0) this.#emit(events);
  }

  #hold(text: string, index: number): number {
    this.#pending = text.slice(index, index + MAX_SEQUENCE);
    return text.length;
  }

  #collect(text: string): string {
    if (!this.#open) return '';
    this.#open.text += text.slice(0, MAX_TEXT - this.#open.text.length);
    return this.#open.text;
  }

  // Each reader takes the index at which to start, and returns the index after what it read.

  #readCharacter(text: string, index: number, modifiers: number): number {
    const character = String.fromCodePoint(text.codePointAt(index) as number);
    this.#add(characterKey(character, modifiers));
    return index + character.length;
  }

  #readKey(text: string, index: number): number {
    const next = text[index + 1];
    if (text[index] !== ESC || next === ESC) return this.#readCharacter(text, index, 0);
    if (next === undefined) return this.#hold(text, index);
    if (next === '[' || next === 'O') return this.#readSequence(text, index);
    if (!STRING_INTRODUCERS.includes(next)) return this.#readCharacter(text, index + 1, ALT);
    if (index + 2 === text.length) return this.#hold(text, index);
    this.#open = { kind: 'reply', text: ESC + next };
    return index + 2;
  }

  #readSequence(text: string, index: number): number {
    const sequence = matchAt(SEQUENCE, text, index);
    if (sequence === undefined) {
      const end = index + (matchAt(UNFINISHED_SEQUENCE, text, index) as string).length;
      return end === text.length ? this.#hold(text, index) : end;
    }
    // A terminal without SGR mouse reports follows this with three raw bytes.
    if (sequence === '\x1b[M') return index + 6 > text.length ? this.#hold(text, index) : index + 6;
    if (sequence === PASTE_START) this.#open = { kind: 'paste', text: '' };
    else if (sequence !== PASTE_END) this.#add(sequenceEvent(sequence) ?? { type: 'reply', sequence });
    return index + sequence.length;
  }

  #readPaste(text: string, index: number): number {
    const end = text.indexOf(PASTE_END, index);
    if (end < 0) {
      const lastEsc = text.lastIndexOf(ESC);
      const stop = lastEsc >= index && PASTE_END.startsWith(text.slice(lastEsc)) ? lastEsc : text.length;
      this.#collect(text.slice(index, stop));
      return this.#hold(text, stop);
    }
    this.#addPaste(this.#collect(text.slice(index, end)));
    this.#open = undefined;
    return end + PASTE_END.length;
  }

  #readReply(text: string, index: number): number {
    const end = STRING_END.exec(text.slice(index));
    if (!end) {
      const stop = text.endsWith(ESC) ? text.length - 1 : text.length;
      this.#collect(text.slice(index, stop));
      return this.#hold(text, stop);
    }
    const terminated = end[0] === '\x07' || end[0] === '\x1b\\';
    const stop = index + end.index + (terminated ? end[0].length : 0);
    if (terminated) this.#add({ type: 'reply', sequence: this.#collect(text.slice(index, stop)) });
    this.#open = undefined;
    return stop;
  }
}
