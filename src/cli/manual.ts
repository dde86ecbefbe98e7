import manifest from '../../package.json' with { type: 'json' };
import { usageOf } from '../commands/command.ts';
import { SONG_FIELDS, STATUS_FIELDS } from '../commands/shell/rows.ts';
import { type Flag, flagUsage, GLOBAL_FLAGS, HELP_FLAG, OUTPUT_FLAGS, VERSION_FLAG } from './flags.ts';
import { SUMMARY, type Subcommand, subcommandsByHeading } from './subcommands.ts';

function roff(text: string): string {
  const escapes: Record<string, string> = { '\\': '\\e', '-': '\\-', "'": '\\(aq', '…': '...' };
  return text.replace(/[\\'…-]/g, (character) => escapes[character] ?? character).replace(/^\./, '\\&.');
}

function entry(term: string, text: string): string[] {
  return ['.TP', `\\fB${roff(term)}\\fR`, roff(text)];
}

function flagEntry(flag: Flag): string[] {
  return entry(flagUsage(flag), `${flag.description}.`);
}

function fieldList(fields: readonly string[]): string {
  return fields.map((name) => `%${name.toLowerCase()}%`).join(' ');
}

function printedFields(fields: readonly string[]): string {
  if (fields === SONG_FIELDS) return 'those of a song';
  if (fields === STATUS_FIELDS) return 'those of the status and of a song';
  const own = fields.filter((name) => !SONG_FIELDS.includes(name));
  const hasSong = fields.length - own.length === SONG_FIELDS.length;
  return hasSong ? `${fieldList(own)} and those of a song` : fieldList(fields);
}

function commandEntry(subcommand: Subcommand): string[] {
  const { fields, options = [] } = subcommand.shell;
  return [
    ...entry(usageOf(subcommand), `${subcommand.description}.`),
    ...(fields ? [roff(`Fields: ${printedFields(fields)}.`)] : []),
    ...(options.length > 0 ? ['.RS', ...options.flatMap(flagEntry), '.RE'] : []),
  ];
}

/** The man page, which the build writes from the command table. */
export function manual(): string {
  const lines = [
    `.TH TACET 1 "" "tacet ${manifest.version}" "User Commands"`,
    '.nh',
    '.ad l',
    '.SH NAME',
    'tacet \\- a terminal player for MPD',
    '.SH SYNOPSIS',
    '\\fBtacet\\fR [\\fIoptions\\fR] [\\fIcommand\\fR [\\fIarguments\\fR]]',
    '.SH DESCRIPTION',
    roff(`${SUMMARY} There, ? lists the keys and q quits.`),
    roff('Without a terminal it prints the status and the queue.'),
    '.SH OPTIONS',
    'Options go before or after the command.',
    ...[...GLOBAL_FLAGS, HELP_FLAG, VERSION_FLAG].flatMap(flagEntry),
    '.PP',
    'A command that has fields also takes one of these:',
    ...OUTPUT_FLAGS.flatMap(flagEntry),
    '.SH COMMANDS',
    ...subcommandsByHeading().flatMap(([heading, all]) => [`.SS ${heading}`, ...all.flatMap(commandEntry)]),
    '.SH FORMAT',
    ...entry('%name%', 'The value of a field.'),
    ...entry('[…]', 'Left out unless a field inside it has a value.'),
    ...entry('A|B', 'A if it has a value, else B.'),
    ...entry('A&B', 'Both, if each has a value.'),
    ...entry('#', 'Makes the next character plain text.'),
    '.PP',
    roff(`The status has ${fieldList(STATUS_FIELDS.filter((name) => !SONG_FIELDS.includes(name)))}.`),
    '.PP',
    roff(`A song has ${fieldList(SONG_FIELDS)}.`),
    '.SH JSON',
    'A list is one array; watch and listen print an object a line. Times are in seconds.',
    'Later releases may add fields, but will not rename or remove any.',
    ...entry('song', 'file, duration, tags (an array for each); in the queue also id, row and priority.'),
    ...entry(
      'status',
      'state, song, elapsed, duration, volume, repeat, random, single, consume, queueLength, updating, error.',
    ),
    ...entry('ls', 'Those of a song, and type: folder, song or playlist.'),
    ...entry('info', 'Those of a song, and format, added, modified, rating, playlists, comments.'),
    '.SH ENVIRONMENT',
    ...entry('MPD_HOST', 'A host name, address or socket path, with PASSWORD@ in front if need be.'),
    ...entry('MPD_PORT', 'The port.'),
    ...entry('MPD_TIMEOUT', 'How many seconds MPD may stay silent. 0 is the same as unset.'),
    '.SH FILES',
    ...entry('$XDG_CONFIG_HOME/tacet/config.toml', 'Optional. "tacet config example" prints every setting.'),
    ...entry(
      '$XDG_STATE_HOME/tacet',
      'Undo steps, earlier queues and playlists, smart playlists, unsent listens, and the state of --local.',
    ),
    ...entry(
      '$XDG_CACHE_HOME/tacet',
      "Each server's tags and long queue, and compiled code. Safe to delete.",
    ),
    ...entry(
      '$XDG_RUNTIME_DIR/tacet/PID.sock',
      'Where an open player takes the lines of "tacet remote". Without that variable, in $TMPDIR/tacet-UID or /tmp/tacet-UID.',
    ),
    '.SH "EXIT STATUS"',
    ...entry('0', 'Done, or the reader of the output has closed it.'),
    ...entry('1', 'Not done, or not all of it. Standard error says why.'),
    ...entry('2', 'The command line is wrong.'),
    '.SH EXAMPLES',
    '.nf',
    roff('tacet search genre:jazz -live | tacet add'),
    roff("tacet watch --format '[%artist% - ]%title%'"),
    roff('tacet import old.m3u --to Favourites'),
    roff('tacet play night ferry'),
    roff('tacet play album:1999'),
    roff('tacet --partition kitchen undo'),
    roff('tacet list album genre:jazz'),
    roff("tacet remote 'sleep 30m'"),
    '.fi',
    '.SH "SEE ALSO"',
    '\\fBmpd\\fR(1), \\fBmpc\\fR(1)',
  ];
  return `${lines.join('\n')}\n`;
}
