import type { Done, Reply } from '../../model/write-result.ts';
import { commands, type Command as MpdCommand, type Status } from '../../mpd/index.ts';
import { elapsedAt, isLive } from '../../store/session/playback.ts';
import { clamp } from '../../system/clamp.ts';
import { UsageError } from '../../system/usage-error.ts';
import { sentence } from '../../text/wording.ts';
import { type Command, type Context, keys } from '../command.ts';
import { oneOf, seconds, signed, wholeNumber } from '../values.ts';

export function statusOf({ store }: Context): Status {
  const { status } = store.getState();
  if (!status) throw new Error('Not connected to MPD');
  return status;
}

/** Which song comes next depends on the edits typed before, unless those are busy for long. */
function afterEdits({ store, queue }: Context, command: MpdCommand<unknown>): Promise<MpdCommand<unknown>> {
  return store.getState().progress ? Promise.resolve(command) : queue.sent.then(() => command);
}

/** For a command after which MPD's random order may pass over the songs that are up next. */
function keepingUpNext({ upNext }: Context, answer: Promise<void>): Promise<void> {
  upNext.mend();
  return answer;
}

function play(context: Context, position?: number): Promise<void> {
  if (statusOf(context).queueLength + context.queue.rows.length === 0) throw new Error('The queue is empty');
  const stopped = statusOf(context).state === 'stop';
  const answer = context.playback.control(afterEdits(context, commands.play(position)), { state: 'play' });
  if (stopped) context.upNext.mendAfterStart();
  return answer;
}

/** Whatever looks like a number is meant as a row, even if it can be none. */
function isWords(text = ''): boolean {
  return !/^[-+]?[\d.]*$/.test(text);
}

function playRow(context: Context, row: string | undefined): Promise<void> {
  if (row === undefined) return play(context);
  const length = Math.max(statusOf(context).queueLength, context.queue.rows.length);
  const hint = `to play by name, write album:${row} or title:${row}`;
  if (length === 0) throw new Error(`The queue is empty; ${hint}`);
  if (Number(row) > length) throw new UsageError(`"${row}" is not a row from 1 to ${length}; ${hint}`);
  return play(context, wholeNumber(row, 'a row', 1, length) - 1);
}

function pause(context: Context): Promise<void> | undefined {
  return statusOf(context).state === 'play'
    ? context.playback.control(commands.pause(true), { state: 'pause' })
    : undefined;
}

function nothingPlaying(context: Context): string | undefined {
  return statusOf(context).state === 'stop' ? 'Nothing is playing' : undefined;
}

function percentOf(text: string, whole: number): number {
  const percent = /^\d+(\.\d+)?%$/.test(text) ? Number.parseFloat(text) : Number.NaN;
  if (!(percent <= 100)) throw new UsageError(`"${text}" is not a percentage from 0% to 100%`);
  return (whole * percent) / 100;
}

function distanceOf(amount: string, duration: number): number {
  return amount.endsWith('%') ? percentOf(amount, duration) : seconds(amount);
}

function seek(context: Context, [where = '']: readonly string[]): Promise<void> {
  const [direction, amount] = signed(where);
  const { duration = Number.POSITIVE_INFINITY } = statusOf(context);
  const distance = distanceOf(amount, duration);
  if (isLive(context.store.getState())) throw new Error('A stream cannot seek');
  if (!Number.isFinite(distance)) throw new Error('MPD does not know the length of this song: give a time');
  if (direction === 0 && distance > duration) throw new UsageError(`${where} is past the end of the song`);
  const from = direction === 0 ? 0 : elapsedAt(context.store.getState(), performance.now());
  // MPD skips the song on a seek past its end, which a held key would then do again and again.
  const elapsed = clamp(from + (direction || 1) * distance, 0, Math.max(0, duration - 0.5));
  const { playback, backend, upNext } = context;
  if (Number.isFinite(duration)) return playback.control(commands.seekCur(elapsed), { elapsed });
  const sought = playback.answered.then(() => backend.queue.seekUnmeasured(backend.mpd, elapsed));
  const answer = playback.control(
    sought.then(() => undefined),
    { elapsed },
  );
  // MPD may have had to stop and start again.
  upNext.mendAfterStart();
  return answer;
}

function mode(name: 'repeat' | 'random' | 'single' | 'consume', key: string, description: string): Command {
  const canOnce = name === 'single' || name === 'consume';
  const choices = canOnce ? (['on', 'off', 'once'] as const) : (['on', 'off'] as const);
  return {
    name,
    description,
    topic: 'Playback',
    args: [
      {
        name: choices.join('|'),
        optional: true,
        check: (word) => oneOf(word, choices),
        complete: () => choices,
      },
    ],
    keys: keys(key),
    needs: ['server'],
    shell: {},
    run(context, [word]): Reply {
      const choice = word === undefined ? (statusOf(context)[name] ? 'off' : 'on') : oneOf(word, choices);
      const once = canOnce && choice === 'once';
      const problem = once && context.backend.lacks(`${name} once`);
      if (problem) throw new Error(problem);
      const on = choice === 'on';
      const confirmed = once
        ? context.playback.control(commands[name]('oneshot'), { [name]: 'oneshot' })
        : context.playback.control(commands[name](on), { [name]: on });
      return { claim: `${sentence(name)} ${choice}`, confirmed };
    },
  };
}

export const playbackCommands: Command[] = [
  {
    name: 'toggle',
    description: 'Pause or play',
    topic: 'Playback',
    keys: keys('p'),
    needs: ['server'],
    shell: {},
    run: (context) => pause(context) ?? play(context),
  },
  {
    name: 'play',
    description: 'Play, from a row, or what best matches the words',
    topic: 'Playback',
    args: [{ name: 'ROW|WORDS', optional: true, takes: 'rest' }],
    needs: ['turn'],
    shell: {
      description: 'Play, from a row, or the best artist, album or song',
      async run(context, args): Promise<Reply> {
        if (isWords(args[0])) await context.queue.reload();
        return context.perform(args);
      },
    },
    run: (context, [text]) =>
      text !== undefined && isWords(text)
        ? import('./shell/play-best.ts').then(({ playBest }) => playBest(context, text))
        : playRow(context, text),
  },
  {
    name: 'pause',
    description: 'Pause',
    topic: 'Playback',
    needs: ['server'],
    shell: {},
    run: (context) => pause(context),
  },
  {
    name: 'stop',
    description: 'Stop',
    topic: 'Playback',
    keys: keys('s'),
    needs: ['server'],
    shell: {},
    run: (context) =>
      keepingUpNext(
        context,
        context.playback.control(commands.stop(), { state: 'stop', elapsed: undefined }),
      ),
  },
  {
    name: 'next',
    description: 'Play the next song',
    topic: 'Playback',
    keys: keys('>'),
    needs: ['server'],
    shell: {},
    unavailable: nothingPlaying,
    run: (context) => context.playback.control(afterEdits(context, commands.next())),
  },
  {
    name: 'prev',
    description: 'Play the previous song',
    topic: 'Playback',
    keys: keys('<'),
    needs: ['server'],
    shell: {},
    unavailable: nothingPlaying,
    run: (context) =>
      keepingUpNext(context, context.playback.control(afterEdits(context, commands.previous()))),
  },
  {
    name: 'seek',
    description: 'Seek back or forward, or to 1:30 or 50%',
    topic: 'Playback',
    args: [{ name: '[+-]TIME', check: (text) => distanceOf(signed(text)[1], 0) }],
    keys: { b: '-5', f: '+5' },
    needs: ['server'],
    shell: { description: 'Seek to 1:30 or 50%, or by +10 or -10 seconds' },
    unavailable: nothingPlaying,
    run: seek,
  },
  {
    name: 'volume',
    description: 'Turn the volume down or up, or set it',
    topic: 'Playback',
    args: [{ name: '[+-]N', check: (text) => wholeNumber(signed(text)[1], 'a volume', 0, 100) }],
    keys: { '-': '-5', '+': '+5', '=': '+5' },
    needs: ['server'],
    shell: {
      description: 'Print the volume, set it, or change it by +5 or -5',
      args: [{ name: '[+-]N', optional: true }],
      fields: ['volume'],
      async run(context, args): Promise<Reply> {
        const { perform, printOne } = context;
        if (args.length > 0) return perform(args);
        const { volume = null } = await context.backend.mpd.status();
        return printOne({ json: { volume }, text: `volume: ${volume === null ? 'n/a' : `${volume}%`}` });
      },
    },
    unavailable: (context) =>
      statusOf(context).volume === undefined ? 'Volume is off: MPD has no mixer right now' : undefined,
    run(context, [text = '']): Done {
      const [direction, amount] = signed(text);
      const value = wholeNumber(amount, 'a volume', 0, 100);
      const volume =
        direction === 0 ? value : clamp((statusOf(context).volume ?? 0) + direction * value, 0, 100);
      return context.playback.control(commands.setVol(volume), { volume });
    },
  },
  mode('repeat', 'r', 'Repeat: start again after the last song'),
  mode('random', 'z', 'Random: play in any order'),
  mode('single', 'Y', 'Single: stop after each song, or repeat it'),
  mode('consume', 'R', 'Consume: remove each song once played'),
  {
    name: 'clear-error',
    description: "Dismiss MPD's playback error",
    topic: 'Playback',
    needs: ['server'],
    shell: {},
    run: (context) => context.playback.control(commands.clearError()),
  },
];
