import { encodeBytes, encodeLine } from './exchange-file.ts';
import { nameOf } from './requests.ts';

type Write = (request: string, encodedReply: string, hangsUp: boolean) => void;

/** Pairs the requests of one connection with their replies. */
export class Transcript {
  readonly #write: Write;
  readonly #unanswered: string[] = [];
  /** In Latin-1, so that each byte is one character. */
  #unread = '';
  #lastLine = '';
  #payloadBytes = 0;
  #reply = '';

  constructor(write: Write) {
    this.#write = write;
  }

  sent(request: string): void {
    if (request !== 'noidle' && request !== 'close') this.#unanswered.push(request);
  }

  received(packet: Buffer): void {
    this.#unread += packet.toString('latin1');
    for (;;) {
      const length = this.#payloadBytes || this.#unread.indexOf('\n') + 1;
      if (length === 0 || length > this.#unread.length) return;
      const piece = this.#unread.slice(0, length);
      this.#unread = this.#unread.slice(length);
      if (this.#payloadBytes) {
        this.#reply += encodeBytes(Buffer.from(piece, 'latin1'));
        this.#payloadBytes = 0;
      } else {
        this.#takeLine(piece);
      }
    }
  }

  /** The server closed the connection, as it does for `kill` and for a reply that is too large. */
  hungUp(): void {
    const request = this.#unanswered.find((each) => nameOf(each) !== 'idle');
    if (request) this.#write(request, this.#reply + encodeLine(Buffer.from(this.#unread, 'latin1')), true);
  }

  #takeLine(line: string): void {
    this.#reply += encodeLine(Buffer.from(line, 'latin1'));
    if (line === 'OK\n' || line.startsWith('ACK [')) {
      const request = this.#unanswered.shift();
      if (request) this.#write(request, this.#reply, false);
      this.#reply = '';
    } else if (/^binary: \d+\n$/.test(line) && this.#isInPicture) {
      this.#payloadBytes = Number(line.slice('binary: '.length));
    }
    this.#lastLine = line;
  }

  /** Only in a picture's reply does `binary` announce raw bytes. Elsewhere it may be the name of a comment. */
  get #isInPicture(): boolean {
    return (
      /^(size|type): /.test(this.#lastLine) && /^(albumart|readpicture)\b/m.test(this.#unanswered[0] ?? '')
    );
  }
}
