import type { Entry } from '../../model/entry.ts';
import { nameToStore } from '../../model/stations.ts';
import { nameToBytes } from '../../mpd/index.ts';

/** A song's place in the file, or lines that belong to no song. A place whose song was cut stays, unseen. */
type Piece = { readonly entry: Entry } | { readonly text: string };

const BOM = '\xef\xbb\xbf';
/** Directives that describe the song below them, and so move with it. */
const SONG_DIRECTIVE = /^[\0- ]*#(EXT(INF|VLCOPT|ALB|ART|GENRE|GRP|IMG|BYT|REM)|KODIPROP)\b/i;
const NOT_A_SONG = /^[\0- ]*(#|$)/;
const HEADER = /^#EXTM3U[\0- ]*(\n|$)/;

function bytesOf(text: string): string {
  return nameToBytes(text).toString('latin1');
}

/**
 * An m3u file as its songs and all that stands between them. Text is held a byte a character, so whatever
 * the encoding, a line that is not edited is written back as it was.
 */
export class M3uDocument {
  /** The file that it stands for. */
  readonly text: string;
  readonly entries: readonly Entry[];
  readonly #pieces: readonly Piece[];
  readonly #style: Style;

  private constructor(pieces: readonly Piece[], entries: readonly Entry[], style: Style, text?: string) {
    this.#pieces = pieces;
    this.entries = entries;
    this.#style = style;
    this.text = text ?? this.#render();
  }

  /** Undefined unless the file has a line for each entry. Each entry is told its lines. */
  static parse(text: string, entries: readonly Entry[]): M3uDocument | undefined {
    const body = text.startsWith(BOM) ? text.slice(BOM.length) : text;
    const newline = /\r?\n/.exec(body)?.[0] ?? '\n';
    const unended = body !== '' && !body.endsWith('\n');
    const lines = (unended ? body + newline : body).match(/[^\n]*\n/g) ?? [];
    if (text.includes('\0') || lines.filter((line) => !NOT_A_SONG.test(line)).length !== entries.length)
      return undefined;
    const pieces: Piece[] = [];
    let directives = '';
    let songs = 0;
    for (const line of lines) {
      if (!NOT_A_SONG.test(line)) {
        const entry = entries[songs++] as Entry;
        entry.line = Object.assign(entry.line ?? {}, { text: directives + line });
        pieces.push({ entry });
        directives = '';
      } else if (directives || SONG_DIRECTIVE.test(line)) directives += line;
      else pieces.push({ text: line });
    }
    if (directives) pieces.push({ text: directives });
    const style = { newline, unended, afterBom: body === text ? undefined : (lines[0] ?? '') };
    return new M3uDocument(pieces, entries, style, text);
  }

  knows(entry: Entry): boolean {
    return this.#pieces.some((piece) => 'entry' in piece && piece.entry === entry);
  }

  /** Songs trade places, while comments and blank lines stay where they are. A new song follows its neighbour. */
  holding(entries: readonly Entry[]): M3uDocument {
    const wanted = new Set(entries);
    const placed = new Set(this.#pieces.flatMap((piece) => ('entry' in piece ? [piece.entry] : [])));
    const pieces: Piece[] = [];
    let next = 0;
    const takeNew = (): void => {
      while (next < entries.length && !placed.has(entries[next] as Entry))
        pieces.push({ entry: entries[next++] as Entry });
    };
    for (const piece of this.#pieces) {
      if ('entry' in piece) takeNew();
      if ('text' in piece || !wanted.has(piece.entry)) pieces.push(piece);
      else {
        pieces.push({ entry: entries[next++] as Entry });
        takeNew();
      }
    }
    takeNew();
    return new M3uDocument(pieces, entries, this.#style);
  }

  #linesOf(entry: Entry): string {
    if (entry.line?.text) return entry.line.text;
    const { newline } = this.#style;
    const { file } = entry.track;
    const name = nameToStore(entry)?.replace(/[\r\n]/g, ' ');
    // Such a path would read back as a comment, or lose its first spaces.
    const path = /^[#\0- ]/.test(file) ? `./${file}` : file;
    return bytesOf(`${name ? `#EXTINF:-1,${name}${newline}` : ''}${path}${newline}`);
  }

  #render(): string {
    const { newline, unended, afterBom } = this.#style;
    const listed = new Set(this.entries);
    let text = '';
    let needsHeader = false;
    for (const piece of this.#pieces) {
      if ('text' in piece) text += piece.text;
      else if (listed.has(piece.entry)) {
        const lines = this.#linesOf(piece.entry);
        needsHeader ||= lines.startsWith('#EXTINF') && nameToStore(piece.entry) !== undefined;
        text += lines;
      }
    }
    // MPD reads names only below this header.
    if (needsHeader && !HEADER.test(text)) text = `#EXTM3U${newline}${text}`;
    // Before 0.24 MPD takes the mark for a part of the first line, so it must not pass to another.
    if (afterBom !== undefined && text.startsWith(afterBom)) text = BOM + text;
    return unended ? text.replace(/\r?\n$/, '') : text;
  }
}

interface Style {
  readonly newline: string;
  /** The last line has no newline. */
  readonly unended: boolean;
  /** The line that follows a byte-order mark, if the file has one. */
  readonly afterBom: string | undefined;
}
