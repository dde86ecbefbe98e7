import { MpdProtocolError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { nameFromBytes } from './names.ts';

export interface Ack {
  code: number;
  command: string;
  message: string;
}

export interface ReplySink {
  field(key: string, value: string): void;
  /** Whether a `binary` field announces raw bytes. Elsewhere it may be the name of a comment. */
  expectsBinary(): boolean;
  binary(data: Buffer): void;
  listOk(): void;
  /** The end of a reply: `OK`, or the `ACK` given. */
  end(ack?: Ack): void;
}

/** A key, with the line in which it last came. */
interface Slot {
  key: string;
  /** Its values go back to MPD, so no byte of them may be lost. */
  isName: boolean;
  /** The bytes before the value, and those of the whole line with its newline. */
  keyLength: number;
  lineLength: number;
  value: string;
  view: DataView;
  start: number;
  /** The key that followed it last time. */
  next: Slot | undefined;
}

const NEWLINE = 0x0a;
const MOST_SLOTS = 256;
const NAME_KEY = /^(?:(?:\d+:)?file|directory|playlist|mount)$/;
const ACK_LINE = /^ACK \[(\d+)@\d+\] \{([^}]*)\} ?(.*)$/s;

/**
 * Turns packets, split anywhere, into fields and ends of replies.
 *
 * Each value is decoded from its own bytes, as a slice of one big string would keep all of it alive.
 * Records mostly have the keys of the one before, in the same order and often with the same values,
 * so each line is first compared with the one expected; a repeat costs no decoding and no memory.
 */
export class ReplyParser {
  readonly #sink: ReplySink;
  readonly #slots = new Map<string, Slot>();
  #last: Slot | undefined;
  /** The start of a line or of a binary payload, from earlier packets. */
  #parts: Buffer[] = [];
  #partBytes = 0;
  #binaryBytes: number | undefined;
  #replyBytes = 0;

  constructor(sink: ReplySink) {
    this.#sink = sink;
  }

  /** Throws an MpdProtocolError past a limit, after which the stream cannot be followed. */
  push(packet: Buffer): void {
    const view = viewOf(packet);
    let at = 0;
    while (at < packet.length) {
      const next =
        this.#binaryBytes === undefined
          ? this.#takeExpected(packet, view, at) || this.#takeLine(packet, view, at)
          : this.#takeBinary(packet, at, this.#binaryBytes);
      this.#replyBytes += next - at;
      if (this.#replyBytes > LIMITS.reply) throw overLimit('a reply', LIMITS.reply);
      at = next;
    }
  }

  /** Gives the end of the line if it is whole and has the key expected, or else 0. */
  #takeExpected(packet: Buffer, view: DataView, start: number): number {
    const slot = this.#last?.next;
    if (slot === undefined || this.#partBytes > 0) return 0;
    const limit = Math.min(packet.length, start + LIMITS.replyLine);
    const same = sharedLength(slot, view, start, limit);
    if (same < slot.keyLength) return 0;
    let end = start + same;
    if (same < slot.lineLength) {
      while (end < limit && packet[end] !== NEWLINE) end++;
      if (end++ === limit) return 0;
      fill(slot, packet, view, start, end);
    }
    this.#emit(slot);
    return end;
  }

  #takeLine(packet: Buffer, view: DataView, start: number): number {
    const newline = packet.indexOf(NEWLINE, start);
    const length = this.#partBytes + (newline < 0 ? packet.length : newline) - start;
    if (length > LIMITS.replyLine) throw overLimit('a line', LIMITS.replyLine);
    if (newline < 0) {
      this.#keep(packet.subarray(start));
      return packet.length;
    }
    if (this.#partBytes === 0) {
      this.#line(packet, view, start, newline + 1);
    } else {
      this.#keep(packet.subarray(start, newline + 1));
      const line = this.#joinParts();
      this.#line(line, viewOf(line), 0, line.length);
    }
    return newline + 1;
  }

  /** The newline after the payload is then read as an empty line, and skipped. */
  #takeBinary(packet: Buffer, start: number, size: number): number {
    const end = Math.min(packet.length, start + size - this.#partBytes);
    this.#keep(packet.subarray(start, end));
    if (this.#partBytes === size) {
      this.#binaryBytes = undefined;
      this.#sink.binary(this.#joinParts());
    }
    return end;
  }

  #keep(part: Buffer): void {
    this.#parts.push(part);
    this.#partBytes += part.length;
  }

  #joinParts(): Buffer {
    const whole = Buffer.concat(this.#parts, this.#partBytes);
    this.#parts = [];
    this.#partBytes = 0;
    return whole;
  }

  #line(bytes: Buffer, view: DataView, start: number, end: number): void {
    if (this.#control(bytes, start, end - 1)) return;
    let colon = start;
    while (colon < end && !spells(': ', bytes, colon, colon + 2)) colon++;
    if (colon === end) return;

    const key = bytes.toString('utf8', start, colon);
    const slot = this.#slots.get(key) ?? this.#addSlot(interned(key), view);
    slot.keyLength = colon + 2 - start;
    if (slot.lineLength !== end - start || sharedLength(slot, view, start, end) < slot.lineLength) {
      fill(slot, bytes, view, start, end);
    }
    if (this.#last) this.#last.next = slot;
    this.#emit(slot);
  }

  #emit(slot: Slot): void {
    this.#last = slot;
    if (slot.key === 'binary' && this.#sink.expectsBinary()) this.#beginBinary(slot.value);
    else this.#sink.field(slot.key, slot.value);
  }

  #control(bytes: Buffer, start: number, end: number): boolean {
    if (spells('list_OK', bytes, start, end)) {
      this.#sink.listOk();
      return true;
    }
    let ack: Ack | undefined;
    if (!spells('OK', bytes, start, end)) {
      if (end - start < 5 || !spells('ACK [', bytes, start, start + 5)) return false;
      const line = bytes.toString('utf8', start, end);
      const [, code = 0, command = '', message = line] = ACK_LINE.exec(line) ?? [];
      ack = { code: Number(code), command, message };
    }
    this.#replyBytes = 0;
    this.#sink.end(ack);
    return true;
  }

  #addSlot(key: string, view: DataView): Slot {
    if (this.#slots.size === MOST_SLOTS) {
      this.#slots.clear();
      this.#last = undefined;
    }
    const slot = {
      key,
      isName: NAME_KEY.test(key),
      keyLength: 0,
      lineLength: 0,
      value: '',
      view,
      start: 0,
      next: undefined,
    };
    this.#slots.set(key, slot);
    return slot;
  }

  #beginBinary(size: string): void {
    if (!/^\d+$/.test(size)) throw new MpdProtocolError('MPD announced binary data without a valid size');
    if (Number(size) > LIMITS.reply) throw overLimit('a reply', LIMITS.reply);
    this.#binaryBytes = Number(size);
  }
}

function spells(ascii: string, bytes: Buffer, start: number, end: number): boolean {
  if (ascii.length !== end - start) return false;
  for (let i = 0; i < ascii.length; i++) {
    if (bytes[start + i] !== ascii.charCodeAt(i)) return false;
  }
  return true;
}

/** V8 interns a string that is used as a property name, which makes comparing it with a literal cheap. */
function interned(key: string): string {
  return Object.keys({ [key]: true })[0] as string;
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** How many bytes from `start` are the same as in the slot's line. */
function sharedLength(slot: Slot, view: DataView, start: number, end: number): number {
  const { view: earlier, start: from } = slot;
  const most = Math.min(slot.lineLength, end - start);
  let same = 0;
  while (same + 4 <= most && view.getInt32(start + same, true) === earlier.getInt32(from + same, true))
    same += 4;
  while (same < most && view.getUint8(start + same) === earlier.getUint8(from + same)) same++;
  return same;
}

function fill(slot: Slot, bytes: Buffer, view: DataView, start: number, end: number): void {
  const from = start + slot.keyLength;
  slot.value = slot.isName ? nameFromBytes(bytes, from, end - 1) : decode(bytes, from, end - 1);
  slot.view = view;
  slot.start = start;
  slot.lineLength = end - start;
}

/** Ids, positions and track numbers are most of the values, and too short to be worth a native call. */
function decode(bytes: Buffer, start: number, end: number): string {
  if (end - start > 8) return bytes.toString('utf8', start, end);
  let text = '';
  for (let i = start; i < end; i++) {
    const byte = bytes[i] as number;
    if (byte > 0x7f) return bytes.toString('utf8', start, end);
    text += String.fromCharCode(byte);
  }
  return text;
}

function overLimit(what: string, limit: number): MpdProtocolError {
  return new MpdProtocolError(`MPD sent ${what} over the limit of ${limit / 1024 / 1024} MiB`);
}
