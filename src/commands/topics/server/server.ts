import type { Feature } from '../../../backend/backend.ts';
import { isAck } from '../../../backend/errors.ts';
import type { Reply } from '../../../model/write-result.ts';
import { AckCode, commands, type Output } from '../../../mpd/index.ts';
import { DEFAULT_PARTITION, isHere } from '../../../store/partitions/partitions.ts';
import { describeCrossfade, describeMixRampDelay } from '../../../store/ui/views/server.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { didYouMean } from '../../../text/similar.ts';
import type { Argument, Command, Context, Shell } from '../../command.ts';
import { oneOf, wholeNumber } from '../../values.ts';
import { statusOf } from '../playback.ts';

export const OUTPUT_ACTIONS = ['toggle', 'enable', 'disable', 'move'] as const;
const PARTITION_ACTIONS = ['switch', 'create', 'delete'] as const;
const REPLAY_GAIN_MODES = ['off', 'track', 'album', 'auto'] as const;
const LONGEST_FADE = 600;

export const OUTPUT_NAME: Argument = {
  name: 'OUTPUT',
  takes: 'rest',
  async complete(context): Promise<string[]> {
    const outputs = await context.backend.mpd.outputs();
    return [
      ...outputs.filter(isHere).map(({ name }) => name),
      ...context.partitions.outputsElsewhere(outputs),
    ];
  },
};

export const PARTITION_NAME: Argument = {
  name: 'NAME',
  takes: 'rest',
  complete: (context) =>
    context.backend.client.supports('listpartitions') ? context.backend.mpd.listPartitions() : [],
};

export function lacking(feature: Feature): (context: Context) => string | undefined {
  return ({ backend }) => backend.lacks(feature);
}

export function requireFeature({ backend }: Context, feature: Feature): void {
  const problem = backend.lacks(feature);
  if (problem) throw new Error(problem);
}

export async function changeOutput(context: Context, word: string, typed: string): Promise<Reply> {
  const action = oneOf(word, OUTPUT_ACTIONS);
  const { mpd } = context.backend;
  const outputs = await mpd.outputs();
  const elsewhere = context.partitions.outputsElsewhere(outputs);
  const output: Output | undefined =
    outputs.find(({ name }) => name === typed) ?? outputs.find(({ id }) => `${id + 1}` === typed);
  const name = output?.name ?? typed;
  const unknown = (): Error =>
    new Error(
      `There is no output "${name}"${didYouMean(name, [...outputs.map((each) => each.name), ...elsewhere])}`,
    );
  if (action === 'move') {
    requireFeature(context, 'partitions');
    if (output && isHere(output)) return `${name} is in this partition already`;
    await context.partitions.moveOutputHere(name, outputs).catch((error) => {
      throw isAck(error, AckCode.NotFound) ? unknown() : error;
    });
    return `Moved ${name} to partition ${context.partitions.current}`;
  }
  if (elsewhere.includes(name)) throw new Error(`${name} is in another partition; move it here first`);
  if (!output) throw unknown();
  const [, after] = await mpd.batch([commands[`${action}Output`](output.id), commands.outputs()]);
  return `${name} is ${after.find(({ id }) => id === output.id)?.enabled ? 'on' : 'off'}`;
}

export async function createPartition({ backend: { mpd } }: Context, name: string): Promise<Reply> {
  if (!/^[\w-]+$/.test(name))
    throw new UsageError(`"${name}" cannot name a partition: use A to Z, digits, - and _`);
  await mpd.newPartition(name).catch((error) => {
    throw isAck(error, AckCode.Exists) ? new Error(`There is a partition "${name}" already`) : error;
  });
  return `Created partition ${name}`;
}

export async function deletePartition(context: Context, name: string): Promise<Reply> {
  if (name === DEFAULT_PARTITION) throw new Error('The default partition cannot be deleted');
  if (name === context.partitions.current) throw new Error(`Switch to another partition to delete ${name}`);
  await context.partitions.check(name);
  await context.backend.mpd.delPartition(name);
  return `Deleted partition ${name}`;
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
  read: (context: Context) => Promise<string | number | undefined>,
): Shell {
  return {
    description,
    args: [{ ...argument, optional: true }],
    fields: [field],
    async run(context, args): Promise<Reply> {
      const { perform, printOne } = context;
      if (args.length > 0) return perform(args);
      const value = await read(context);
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
    description: 'Turn an output on or off, or move it here',
    topic: 'Server',
    args: [{ name: 'ACTION', complete: () => OUTPUT_ACTIONS }, OUTPUT_NAME],
    needs: ['server'],
    run: (context, [word = '', name = '']) => changeOutput(context, word, name),
  },
  {
    name: 'partition',
    description: 'Switch to a partition, or create or delete one',
    topic: 'Server',
    args: [{ name: 'ACTION', complete: () => PARTITION_ACTIONS }, PARTITION_NAME],
    needs: ['turn'],
    switches: true,
    run(context, [word = '', name = '']): Promise<Reply> {
      requireFeature(context, 'partitions');
      const actions = {
        switch: (_: Context, to: string) => context.partitions.switchTo(to),
        create: createPartition,
        delete: deletePartition,
      };
      return actions[oneOf(word, PARTITION_ACTIONS)](context, name);
    },
  },
  {
    name: 'crossfade',
    description: 'Fade between songs for so many seconds',
    topic: 'Server',
    args: [SECONDS],
    needs: ['server'],
    shell: printsWithoutValue('Print or set the crossfade', SECONDS, 'crossfade', ({ backend: { mpd } }) =>
      mpd.status().then(({ crossfade }) => crossfade),
    ),
    unavailable: lacking('crossfade'),
    async run(context, [text = '']): Promise<Reply> {
      const crossfade = text === 'off' ? 0 : wholeNumber(text, 'a crossfade in seconds', 0, LONGEST_FADE);
      const message = `Crossfade ${describeCrossfade({ ...statusOf(context), crossfade })}`;
      await context.playback.control(commands.crossfade(crossfade));
      return message;
    },
  },
  {
    name: 'mixramp-delay',
    description: 'Overlap songs by loudness, with a delay',
    topic: 'Server',
    args: [SECONDS],
    needs: ['server'],
    shell: printsWithoutValue('Print or set the MixRamp delay', SECONDS, 'delay', ({ backend: { mpd } }) =>
      mpd.status().then(({ mixRampDelay }) => mixRampDelay),
    ),
    unavailable: lacking('MixRamp'),
    async run(context, [text = '']): Promise<Reply> {
      const mixRampDelay = text === 'off' ? 0 : decimal(text, 'a delay in seconds', 0, LONGEST_FADE);
      const message = `MixRamp delay ${describeMixRampDelay({ ...statusOf(context), mixRampDelay })}`;
      await context.playback.control(commands.mixRampDelay(mixRampDelay || undefined));
      return message;
    },
  },
  {
    name: 'mixramp-db',
    description: "Set the loudness for MixRamp's overlap",
    topic: 'Server',
    args: [DECIBELS],
    needs: ['server'],
    shell: printsWithoutValue('Print or set the MixRamp level', DECIBELS, 'db', ({ backend: { mpd } }) =>
      mpd.status().then(({ mixRampDb }) => mixRampDb),
    ),
    unavailable: lacking('MixRamp'),
    async run(context, [text = '']): Promise<Reply> {
      const decibels = decimal(text, 'a level in dB', -100, 0);
      await context.playback.control(commands.mixRampDb(decibels));
      return `MixRamp level ${decibels} dB`;
    },
  },
  {
    name: 'replay-gain',
    description: 'Even out loudness: off, track, album, auto',
    topic: 'Server',
    args: [GAIN_MODE],
    needs: ['turn'],
    shell: printsWithoutValue('Print or set the ReplayGain mode', GAIN_MODE, 'mode', ({ backend: { mpd } }) =>
      mpd.replayGainStatus(),
    ),
    unavailable: lacking('ReplayGain'),
    async run({ backend: { mpd } }, [word]): Promise<Reply> {
      const mode =
        word === undefined
          ? (REPLAY_GAIN_MODES[REPLAY_GAIN_MODES.indexOf(await mpd.replayGainStatus()) + 1] ?? 'off')
          : oneOf(word, REPLAY_GAIN_MODES);
      await mpd.replayGainMode(mode);
      return `ReplayGain ${mode}`;
    },
  },
  {
    name: 'server',
    description: 'Switch to a server that the config names',
    topic: 'Server',
    args: [{ name: 'NAME', takes: 'rest', complete: ({ host }) => host.serverNames() }],
    switches: true,
    run(context, [name = '']): Promise<Reply> {
      const { host } = context;
      context.actions.say(`Connecting to ${name}…`);
      return host.switchServer(name);
    },
  },
  {
    name: 'reconnect',
    description: 'Try to connect now, and let ssh prompt',
    topic: 'Server',
    unavailable: (context) =>
      context.store.getState().connection.phase === 'down' ? undefined : 'The connection is not down',
    run(context): Reply {
      context.connection.route?.retry();
      context.connection.connectNow();
      return 'Connecting…';
    },
  },
];
