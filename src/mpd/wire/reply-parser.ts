import { MpdProtocolError } from '../errors.ts';
import { LIMITS } from '../limits.ts';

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

/** A key, with the value that it last had and where the bytes of that value lie. */
interface Slot {
  key: string;
  value: string;
  bytes: Buffer;
  start: number;
  end: number;
}

const NEWLINE = 0x0a;
const SPACE = 0x20;
const COLON = 0x3a;
const SLOTS = 1024;
const ACK_LINE = /^ACK \[(\d+)@\d+\] \{([^}]*)\} ?(.*)$/s;

/**
 * Turns packets, split anywhere, into fields and ends of replies.
 *
 * Each value is decoded from its own bytes, as a slice of one big string would keep all of it alive.
 * Keys, and values that repeat from one record to the next, are decoded once and shared.
 */
export class ReplyParser {
  readonly #sink: ReplySink;
  readonly #slots = new Array<Slot | undefined>(SLOTS).fill(undefined);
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
    let at = 0;
    while (at < packet.length) {
      const next =
        this.#binaryBytes === undefined
          ? this.#takeLine(packet, at)
          : this.#takeBinary(packet, at, this.#binaryBytes);
      this.#replyBytes += next - at;
      if (this.#replyBytes > LIMITS.reply) throw overLimit('a reply', LIMITS.reply);
      at = next;
    }
  }

  #takeLine(packet: Buffer, start: number): number {
    const length = packet.length;
    let end = start;
    while (end < length && packet[end] !== NEWLINE) end++;
    if (this.#partBytes + end - start > LIMITS.replyLine) throw overLimit('a line', LIMITS.replyLine);
    if (end === length) {
      this.#keep(packet.subarray(start));
      return length;
    }
    if (this.#partBytes === 0) {
      this.#line(packet, start, end);
    } else {
      this.#keep(packet.subarray(start, end));
      const line = this.#joinParts();
      this.#line(line, 0, line.length);
    }
    return end + 1;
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

  #line(bytes: Buffer, start: number, end: number): void {
    if (this.#control(bytes, start, end)) return;
    let hash = 0;
    let colon = start;
    for (; colon < end; colon++) {
      const byte = bytes[colon] as number;
      if (byte === COLON && bytes[colon + 1] === SPACE) break;
      hash = (hash * 31 + byte) | 0;
    }
    if (colon === end) return;

    const slot = this.#slotFor(hash & (SLOTS - 1), bytes, start, colon);
    const from = colon + 2;
    if (!repeats(slot, bytes, from, end)) {
      slot.value = decode(bytes, from, end);
      slot.bytes = bytes;
      slot.start = from;
      slot.end = end;
    }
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

  #slotFor(index: number, bytes: Buffer, start: number, end: number): Slot {
    const known = this.#slots[index];
    if (known && spells(known.key, bytes, start, end)) return known;
    const slot = { key: bytes.toString('utf8', start, end), value: '', bytes, start: 0, end: 0 };
    this.#slots[index] = slot;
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
    const byte = bytes[start + i] as number;
    if (byte > 0x7f || byte !== ascii.charCodeAt(i)) return false;
  }
  return true;
}

function repeats(slot: Slot, bytes: Buffer, start: number, end: number): boolean {
  if (slot.end - slot.start !== end - start) return false;
  const earlier = slot.bytes;
  // Backwards, since neighbouring paths and numbers differ at the end.
  for (let i = end - 1, j = slot.end - 1; i >= start; i--, j--) {
    if (bytes[i] !== earlier[j]) return false;
  }
  return true;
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
