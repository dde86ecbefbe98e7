import { MpdArgumentError } from '../../errors.ts';
import { action, type Command, query } from '../command.ts';
import { type Pair, type Reader, record, records, values, valuesOf, withoutAbsent } from '../readers.ts';

export interface Decoder {
  plugin: string;
  suffixes: string[];
  mimeTypes: string[];
}

export interface ServerConfig {
  musicDirectory?: string;
  playlistDirectory?: string;
  /** Whether filters may use regular expressions. Only MPD 0.24 says. */
  pcre?: boolean;
}

export interface RawReply {
  fields: Pair[];
  binary?: Buffer;
}

/** Commands that `raw` refuses, since replies would no longer match their requests. */
const FRAMING = /^(?:idle|noidle|close|command_list_\w+)$/;

const decoders = records(['plugin'], (fields, all) => ({
  plugin: fields.get('plugin') ?? '',
  suffixes: valuesOf(all, 'suffix'),
  mimeTypes: valuesOf(all, 'mime_type'),
}));

const config = record((fields) =>
  withoutAbsent({
    musicDirectory: fields.get('music_directory'),
    playlistDirectory: fields.get('playlist_directory'),
    pcre: fields.has('pcre') ? fields.get('pcre') === '1' : undefined,
  }),
);

function rawReply(): Reader<RawReply> {
  const reply: RawReply = { fields: [] };
  return {
    field: (key, value) => reply.fields.push([key, value]),
    binary(data): void {
      reply.binary = data;
    },
    end: () => reply,
  };
}

export const serverCommands = {
  ping: (): Command<void> => action('ping', [], { writes: false }),
  /** Stops MPD. */
  kill: (): Command<void> => action('kill', [], { alone: true, route: 'main' }),
  /** The commands that this client may use. */
  commands: (): Command<string[]> => query('commands', [], values('command')),
  notCommands: (): Command<string[]> => query('notcommands', [], values('command')),
  urlHandlers: (): Command<string[]> => query('urlhandlers', [], values('handler')),
  decoders: (): Command<Decoder[]> => query('decoders', [], decoders),
  /** Needs a local socket. */
  config: (): Command<ServerConfig> => query('config', [], config),
  /** Any command, with its arguments quoted for you. What it sets on the connection is not replayed. */
  raw: (name: string, ...args: readonly (string | number | boolean)[]): Command<RawReply> => {
    if (!/^[a-z][a-z0-9_]*$/.test(name)) {
      throw new MpdArgumentError('A command name is one word of lower-case letters, digits and underscores');
    }
    if (FRAMING.test(name)) {
      throw new MpdArgumentError(`The client sends "${name}" itself: use on(), batch() or close()`);
    }
    return query(name, args, rawReply, { writes: true, alone: name === 'kill' || name === 'getfingerprint' });
  },
};
