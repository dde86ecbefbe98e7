import { AckCode, commands, type Output } from '../../mpd/index.ts';
import { isAck, say, UsageError } from '../../store/messages.ts';
import { isMopidy } from '../../store/mopidy.ts';
import {
  checkPartition,
  currentPartition,
  DEFAULT_PARTITION,
  isHere,
  outputsElsewhere,
  switchPartition,
} from '../../store/partitions.ts';
import type { Session } from '../../store/session.ts';
import { describeCrossfade, describeMixRampDelay } from '../../store/sources/server.ts';
import { didYouMean } from '../../text/similar.ts';
import type { Argument, Command, Context } from '../command.ts';
import type { Shell } from '../shell/shell.ts';
import { oneOf, wholeNumber } from '../values.ts';
import { statusOf } from './playback.ts';

export const OUTPUT_ACTIONS = ['toggle', 'enable', 'disable', 'move'] as const;
const PARTITION_ACTIONS = ['switch', 'create', 'delete'] as const;
const REPLAY_GAIN_MODES = ['off', 'track', 'album', 'auto'] as const;
const LONGEST_FADE = 600;

export const OUTPUT_NAME: Argument = {
  name: 'OUTPUT',
  takes: 'rest',
  async complete({ session }): Promise<string[]> {
    const outputs = await session.mpd.outputs();
    return [...outputs.filter(isHere).map(({ name }) => name), ...outputsElsewhere(session, outputs)];
  },
};

export const PARTITION_NAME: Argument = {
  name: 'NAME',
  takes: 'rest',
  complete: ({ session }) => (session.client.supports('listpartitions') ? session.mpd.listPartitions() : []),
};

function notOnMopidy(feature: string): (context: Context) => string | undefined {
  return ({ session }) => (isMopidy(session.client) ? `Mopidy has no ${feature}` : undefined);
}

export function checkHasPartitions({ client }: Session): void {
  if (isMopidy(client)) throw new Error('Mopidy has no partitions');
  if (!client.atLeast('0.22')) throw new Error('Partitions need MPD 0.22 or later');
}

export async function changeOutput(session: Session, word: string, typed: string): Promise<void> {
  const action = oneOf(word, OUTPUT_ACTIONS);
  const { mpd, store } = session;
  const outputs = await mpd.outputs();
  const elsewhere = outputsElsewhere(session, outputs);
  const output: Output | undefined =
    outputs.find(({ name }) => name === typed) ?? outputs.find(({ id }) => `${id + 1}` === typed);
  const name = output?.name ?? typed;
  const unknown = (): Error =>
    new Error(
      `There is no output "${name}"${didYouMean(name, [...outputs.map((each) => each.name), ...elsewhere])}`,
    );
  if (action === 'move') {
    checkHasPartitions(session);
    if (output && isHere(output)) return say(store, `${name} is in this partition already`);
    await mpd.moveOutput(name).catch((error) => {
      throw isAck(error, AckCode.NotFound) ? unknown() : error;
    });
    return say(store, `Moved ${name} to partition ${currentPartition(session)}`);
  }
  if (elsewhere.includes(name)) throw new Error(`${name} is in another partition; move it here first`);
  if (!output) throw unknown();
  const [, after] = await mpd.batch([commands[`${action}Output`](output.id), commands.outputs()]);
  say(store, `${name} is ${after.find(({ id }) => id === output.id)?.enabled ? 'on' : 'off'}`);
}

export async function createPartition({ mpd, store }: Session, name: string): Promise<void> {
  if (!/^[\w-]+$/.test(name))
    throw new UsageError(`"${name}" cannot name a partition: use A to Z, digits, - and _`);
  await mpd.newPartition(name).catch((error) => {
    throw isAck(error, AckCode.Exists) ? new Error(`There is a partition "${name}" already`) : error;
  });
  say(store, `Created partition ${name}`);
}

export async function deletePartition(session: Session, name: string): Promise<void> {
  if (name === DEFAULT_PARTITION) throw new Error('The default partition cannot be deleted');
  if (name === currentPartition(session)) throw new Error(`Switch to another partition to delete ${name}`);
  await checkPartition(session, name);
  await session.mpd.delPartition(name);
  say(session.store, `Deleted partition ${name}`);
}

function decimal(text: string, what: string, low: number, high: number): number {
  const value = /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : Number.NaN;
  if (value >= low && value <= high) return value;
  throw new UsageError(`"${text}" is not ${what}: give a number from ${low} to ${high}`);
}

/** In the shell, a setting that is given no value prints the one it has. */
function printsWithoutValue(
  description: string,
  argument: Argument,
  field: string,
  read: (session: Session) => Promise<string | number | undefined>,
): Shell {
  return {
    description,
    args: [{ ...argument, optional: true }],
    fields: [field],
    async run({ session, perform, printOne }, args): Promise<void> {
      if (args.length > 0) return perform(args);
      const value = await read(session);
      return printOne({ json: { [field]: value ?? null }, text: `${value ?? 'off'}` });
    },
  };
}

const SECONDS: Argument = { name: 'SECONDS', complete: () => ['off'] };
const DECIBELS: Argument = { name: 'DB' };
const GAIN_MODE: Argument = { name: 'MODE', optional: true, complete: () => REPLAY_GAIN_MODES };

export const serverCommands: Command[] = [
  {
    name: 'output',
    description: 'Toggle, enable or disable an output, or move it to this partition',
    topic: 'Server',
    args: [{ name: 'ACTION', complete: () => OUTPUT_ACTIONS }, OUTPUT_NAME],
    needs: ['server'],
    run: ({ session }, [word = '', name = '']) => changeOutput(session, word, name),
  },
  {
    name: 'partition',
    description: 'Switch to a partition, or create or delete one',
    topic: 'Server',
    args: [{ name: 'ACTION', complete: () => PARTITION_ACTIONS }, PARTITION_NAME],
    needs: ['turn'],
    switches: true,
    run({ session }, [word = '', name = '']): Promise<void> {
      checkHasPartitions(session);
      const actions = { switch: switchPartition, create: createPartition, delete: deletePartition };
      return actions[oneOf(word, PARTITION_ACTIONS)](session, name);
    },
  },
  {
    name: 'crossfade',
    description: 'Fade between songs for so many seconds, or not at all',
    topic: 'Server',
    args: [SECONDS],
    needs: ['server'],
    shell: printsWithoutValue('Print or set the crossfade', SECONDS, 'crossfade', ({ mpd }) =>
      mpd.status().then(({ crossfade }) => crossfade),
    ),
    unavailable: notOnMopidy('crossfade'),
    async run({ session }, [text = '']): Promise<void> {
      const crossfade = text === 'off' ? 0 : wholeNumber(text, 'a crossfade in seconds', 0, LONGEST_FADE);
      const message = `Crossfade ${describeCrossfade({ ...statusOf(session), crossfade })}`;
      await session.playback.control(commands.crossfade(crossfade));
      say(session.store, message);
    },
  },
  {
    name: 'mixramp-delay',
    description: 'Overlap songs by loudness, less so many seconds; or off',
    topic: 'Server',
    args: [SECONDS],
    needs: ['server'],
    shell: printsWithoutValue('Print or set the MixRamp delay', SECONDS, 'delay', ({ mpd }) =>
      mpd.status().then(({ mixRampDelay }) => mixRampDelay),
    ),
    unavailable: notOnMopidy('MixRamp'),
    async run({ session }, [text = '']): Promise<void> {
      const mixRampDelay = text === 'off' ? 0 : decimal(text, 'a delay in seconds', 0, LONGEST_FADE);
      const message = `MixRamp delay ${describeMixRampDelay({ ...statusOf(session), mixRampDelay })}`;
      await session.playback.control(commands.mixRampDelay(mixRampDelay || undefined));
      say(session.store, message);
    },
  },
  {
    name: 'mixramp-db',
    description: 'Set the loudness at which MixRamp overlaps songs',
    topic: 'Server',
    args: [DECIBELS],
    needs: ['server'],
    shell: printsWithoutValue('Print or set the MixRamp level', DECIBELS, 'db', ({ mpd }) =>
      mpd.status().then(({ mixRampDb }) => mixRampDb),
    ),
    unavailable: notOnMopidy('MixRamp'),
    async run({ session }, [text = '']): Promise<void> {
      const decibels = decimal(text, 'a level in dB', -100, 0);
      await session.playback.control(commands.mixRampDb(decibels));
      say(session.store, `MixRamp level ${decibels} dB`);
    },
  },
  {
    name: 'replay-gain',
    description: 'Even out loudness: off, track, album or auto; or the next of these',
    topic: 'Server',
    args: [GAIN_MODE],
    needs: ['turn'],
    shell: printsWithoutValue('Print or set the ReplayGain mode', GAIN_MODE, 'mode', ({ mpd }) =>
      mpd.replayGainStatus(),
    ),
    unavailable: notOnMopidy('ReplayGain'),
    async run({ session: { mpd, store } }, [word]): Promise<void> {
      const mode =
        word === undefined
          ? (REPLAY_GAIN_MODES[REPLAY_GAIN_MODES.indexOf(await mpd.replayGainStatus()) + 1] ?? 'off')
          : oneOf(word, REPLAY_GAIN_MODES);
      await mpd.replayGainMode(mode);
      say(store, `ReplayGain ${mode}`);
    },
  },
  {
    name: 'server',
    description: 'Switch to a server that the config names',
    topic: 'Server',
    args: [{ name: 'NAME', takes: 'rest', complete: ({ host }) => host.serverNames() }],
    switches: true,
    run({ session, host }, [name = '']): Promise<void> {
      say(session.store, `Connecting to ${name}…`);
      return host.switchServer(name);
    },
  },
  {
    name: 'reconnect',
    description: 'Try to connect now, and let ssh ask for what it needs',
    topic: 'Server',
    unavailable: ({ session }) =>
      session.store.getState().link.phase === 'down' ? undefined : 'The connection is not down',
    run({ session }): void {
      say(session.store, 'Connecting…');
      session.link.route?.retry();
      session.link.connectNow();
    },
  },
];
