import { idArg, optional, type Position, positionArg, type SongId, secondsArg, whole } from '../arguments.ts';
import { action, type Command, query } from '../command.ts';
import { record, required } from '../readers.ts';
import { type Mode, toCount } from './status.ts';

export type ReplayGainMode = 'off' | 'track' | 'album' | 'auto';

const volumeIfAny = record((fields) => toCount(fields.get('volume')));
const replayGain = required('replay_gain_mode', (mode) => mode as ReplayGainMode);

export const playbackCommands = {
  play: (position?: Position): Command<void> => action('play', [optional(positionArg, position)]),
  playId: (id?: SongId): Command<void> => action('playid', [optional(idArg, id)]),
  /** Toggles when given nothing. Does nothing while stopped. */
  pause: (paused?: boolean): Command<void> => action('pause', [paused]),
  stop: (): Command<void> => action('stop'),
  next: (): Command<void> => action('next'),
  previous: (): Command<void> => action('previous'),
  seek: (position: Position, seconds: number): Command<void> =>
    action('seek', [positionArg(position), secondsArg(seconds)]),
  seekId: (id: SongId, seconds: number): Command<void> => action('seekid', [idArg(id), secondsArg(seconds)]),
  seekCur: (seconds: number): Command<void> => action('seekcur', [secondsArg(seconds)]),
  /** Seeks forwards in the current song, or backwards when negative. */
  seekBy: (seconds: number): Command<void> =>
    action('seekcur', [`${seconds < 0 ? '-' : '+'}${secondsArg(Math.abs(seconds))}`]),

  setVol: (percent: number): Command<void> => action('setvol', [whole('The volume', percent, 100)]),
  /** Gives nothing without a mixer. */
  getVol: (): Command<number | undefined> => query('getvol', [], volumeIfAny, { since: '0.23' }),
  /** Changes the volume by so many points, up or down. */
  volume: (change: number): Command<void> =>
    action('volume', [Math.sign(change) * whole('The size of a volume change', Math.abs(change), 100)]),

  repeat: (on: boolean): Command<void> => action('repeat', [on]),
  random: (on: boolean): Command<void> => action('random', [on]),
  single: (mode: Mode): Command<void> =>
    action('single', [mode], { since: mode === 'oneshot' ? '0.21' : undefined }),
  consume: (mode: Mode): Command<void> =>
    action('consume', [mode], { since: mode === 'oneshot' ? '0.24' : undefined }),
  crossfade: (seconds: number): Command<void> => action('crossfade', [whole('A crossfade', seconds)]),
  mixRampDb: (decibels: number): Command<void> => action('mixrampdb', [decibels]),
  /** Turns MixRamp off when given nothing. */
  mixRampDelay: (seconds?: number): Command<void> =>
    action('mixrampdelay', [optional(secondsArg, seconds) ?? 'nan']),
  replayGainMode: (mode: ReplayGainMode): Command<void> => action('replay_gain_mode', [mode]),
  replayGainStatus: (): Command<ReplayGainMode> => query('replay_gain_status', [], replayGain),
};
