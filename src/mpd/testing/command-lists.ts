// A list that opens with `command_list_ok_begin` gets a `list_OK` after each command's reply, and one that opens
// with `command_list_begin` does not. A recording of either form answers both.
import { AckCode } from '../errors.ts';
import { nameOf, wordsOf } from './requests.ts';

const MARKED = 'command_list_ok_begin\n';
const PLAIN = 'command_list_begin\n';
const MARK = 'list_OK\n';

const names = (text: string): string[] => text.trim().split(/\s+/);

const SILENT = names(`add addtagid binarylimit clear clearerror cleartagid consume crossfade delete deleteid
  delpartition disableoutput enableoutput findadd load mixrampdb mixrampdelay mount move moveid moveoutput
  newpartition next outputset partition password pause ping play playid playlistadd playlistclear playlistdelete
  playlistmove previous prio prioid random rangeid rename repeat replay_gain_mode rm save searchadd searchaddpl
  seek seekcur seekid sendmessage setvol shuffle single stop subscribe swap swapid toggleoutput unmount
  unsubscribe volume`);

/** The replies that hold each of some keys once at most, so that their ends can be found. */
const KEYS = new Map<string, readonly string[]>([
  ...SILENT.map((name): [string, string[]] => [name, []]),
  ['addid', ['Id']],
  ['getvol', ['volume']],
  ['update', ['updating_db']],
  ['rescan', ['updating_db']],
  ['replay_gain_status', ['replay_gain_mode']],
  ['stats', names('uptime playtime artists albums songs db_playtime db_update')],
  [
    'status',
    names(`volume repeat random single consume partition playlist playlistlength mixrampdb state xfade
      lastloadedplaylist mixrampdelay song songid time elapsed bitrate duration audio updating_db error
      nextsong nextsongid`),
  ],
]);

/** The same command list in its other form. Nothing for a request that is no list. */
export function otherForm(request: string): string | undefined {
  if (request.startsWith(MARKED)) return PLAIN + request.slice(MARKED.length);
  return request.startsWith(PLAIN) ? MARKED + request.slice(PLAIN.length) : undefined;
}

function keysOf(command: string): readonly string[] | undefined {
  const [name = '', verb = ''] = wordsOf(command);
  return name === 'sticker' && ['set', 'delete', 'inc', 'dec'].includes(verb) ? [] : KEYS.get(name);
}

/** How many of the first lines have these keys, with none twice. */
function runLength(lines: readonly string[], keys: readonly string[]): number {
  const unseen = new Set(keys);
  const end = lines.findIndex((line) => !unseen.delete(nameOf(line)));
  return end < 0 ? lines.length : end;
}

/** Each command's part of the lines, or nothing if that cannot be told. Known replies come off both ends. */
function divide(commands: readonly string[], given: readonly string[]): string[][] | undefined {
  const [shapes, lines] = [commands.map(keysOf), [...given]];
  const [front, back]: [string[][], string[][]] = [[], []];
  for (let keys = shapes[0]; keys; keys = shapes[0]) {
    front.push(lines.splice(0, runLength(lines, keys)));
    shapes.shift();
  }
  for (let keys = shapes.at(-1); keys; keys = shapes.at(-1)) {
    let start = lines.length - runLength(lines.toReversed(), keys);
    // A song may end with its duration, and a status never starts with one.
    if (lines[start]?.startsWith('duration:')) start++;
    back.unshift(lines.splice(start));
    shapes.pop();
  }
  if (lines.length > 0 && shapes.length !== 1) return undefined;
  return [...front, ...shapes.map(() => lines), ...back];
}

/** The reply to the list `request`, from the one recorded for its other form. */
export function converted(request: string, reply: Buffer): Buffer {
  // In Latin-1, so that each byte is one character.
  const lines = reply.toString('latin1').split(/(?<=\n)/);
  if (request.startsWith(PLAIN)) return Buffer.from(lines.filter((line) => line !== MARK).join(''), 'latin1');
  const ending = /^(?:OK\n|ACK \[\d+@(\d+)\].*)$/s.exec(lines.at(-1) ?? '');
  if (!ending || lines.includes(MARK)) return reply;
  const succeeded = request.split('\n').slice(1, ending[1] ? Number(ending[1]) + 1 : -1);
  const parts = divide(succeeded, lines.slice(0, -1));
  const text = parts
    ? parts.map((part) => part.join('') + MARK).join('') + ending[0]
    : `ACK [${AckCode.Unknown}@0] {} The recording of this command_list_begin does not show where each ` +
      "command's reply ends. Put a line list_OK after each\n";
  return Buffer.from(text, 'latin1');
}
