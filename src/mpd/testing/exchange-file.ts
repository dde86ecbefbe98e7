import { isUtf8 } from 'node:buffer';
import { withoutPasswords, withoutUrlPasswords } from '../wire/passwords.ts';
import { nameOf } from './requests.ts';

/** A request and its reply. The greeting is the reply to the empty request. */
export interface Exchange {
  readonly request: string;
  readonly reply: Buffer;
  /** The server closes the connection after this much of the reply. */
  readonly hangsUp: boolean;
}

export const SEPARATOR = '--putsabove--getsbelow--';
const BYTES = '--base64-- ';
const HANG_UP = '--hangup--';
const BYTES_PER_LINE = 72;

/** The lines that stand for exactly these bytes. */
export function encodeBytes(bytes: Buffer): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += BYTES_PER_LINE)
    text += `${BYTES}${bytes.toString('base64', start, start + BYTES_PER_LINE)}\n`;
  return text;
}

/** A line of a reply, with its newline if it came, as it is written down: as text if that is safe. */
export function encodeLine(raw: Buffer): string {
  const encoding = isUtf8(raw) ? 'utf8' : 'latin1';
  const line = withoutUrlPasswords(raw.toString(encoding));
  const isPlain = encoding === 'utf8' && /^(?!--)\P{Cc}*\n$/u.test(line);
  return isPlain ? line : encodeBytes(Buffer.from(line, encoding));
}

export function formatExchange(request: string, encodedReply: string, hangsUp = false): string {
  return `${request && `${request}\n`}${SEPARATOR}\n${encodedReply}${hangsUp ? `${HANG_UP}\n` : ''}`;
}

/** Requests reach the replay as one command or one whole command list, so no other lines could ever match. */
function whyNeverRequested(lines: readonly string[]): string | undefined {
  const commands = lines.map((line) => line.trim());
  const [first = ''] = commands;
  if (first === 'noidle') return 'has noidle as its request (a reply to noidle is recorded under idle)';
  const length = /^command_list_(ok_)?begin$/.test(first) ? commands.indexOf('command_list_end') + 1 : 1;
  if (length === 0) return 'has a command list without command_list_end';
  if (commands.length <= length) return undefined;
  return (
    `has more than one request above ${SEPARATOR} ` +
    '(give each a file of its own, or put them between command_list_begin and command_list_end)'
  );
}

/** The subsystems that a reply to `idle` reports. Other exchanges have none. */
export function changesIn({ request, reply }: Exchange): string[] {
  return nameOf(request) === 'idle' ? (`${reply}`.match(/(?<=^changed: ).+/gm) ?? []) : [];
}

/** Gives the exchange, or what is wrong with the text. */
export function parseExchange(text: string): Exchange | string {
  const lines = text.replace(/^\uFEFF/, '').split(/\r?\n/);
  while (lines.at(-1) === '') lines.pop();
  const middle = lines.indexOf(SEPARATOR);
  if (middle < 0) return `lacks the line ${SEPARATOR}`;
  const hangsUp = lines.at(-1) === HANG_UP;
  if (lines.includes(SEPARATOR, middle + 1))
    return `has the line ${SEPARATOR} twice (give each request a file of its own)`;
  const commands = lines.slice(0, middle).filter((line) => line.trim() && !line.startsWith('#'));
  const problem = whyNeverRequested(commands);
  if (problem) return problem;
  const parts: Buffer[] = [];
  for (const [index, line] of lines.slice(middle + 1, hangsUp ? -1 : undefined).entries()) {
    const isBytes = line.startsWith(BYTES);
    const bytes = isBytes ? Buffer.from(line.slice(BYTES.length), 'base64') : Buffer.from(`${line}\n`);
    if (isBytes && BYTES + bytes.toString('base64') !== line)
      return `has bad base64 in line ${middle + index + 2}`;
    parts.push(bytes);
  }
  const reply = Buffer.concat(parts);
  const lastLine = reply.toString('utf8', reply.lastIndexOf('\n', -2) + 1);
  if (!hangsUp && !/^(OK\n|OK MPD |ACK )/.test(lastLine)) return `does not end in OK, ACK or ${HANG_UP}`;
  return { request: commands.map(withoutPasswords).join('\n'), reply, hangsUp };
}
