import type { MpdError } from '../errors.ts';
import type { QueueSong } from '../protocol/song.ts';
import type { Message } from '../protocol/topics/channels.ts';
import type { Status } from '../protocol/topics/status.ts';

export const SUBSYSTEMS = [
  'database',
  'update',
  'stored_playlist',
  'playlist',
  'player',
  'mixer',
  'output',
  'options',
  'partition',
  'sticker',
  'subscription',
  'message',
  'neighbor',
  'mount',
] as const;

export const STATUS_FIELDS = Object.keys({
  state: true,
  volume: true,
  repeat: true,
  random: true,
  single: true,
  consume: true,
  queueVersion: true,
  queueLength: true,
  songPosition: true,
  songId: true,
  nextSongPosition: true,
  nextSongId: true,
  elapsed: true,
  duration: true,
  bitrate: true,
  audio: true,
  crossfade: true,
  mixRampDb: true,
  mixRampDelay: true,
  updateJob: true,
  error: true,
  partition: true,
  lastLoadedPlaylist: true,
} satisfies Record<keyof Status, true>) as (keyof Status)[];

export type Subsystem = (typeof SUBSYSTEMS)[number];
export type ConnectionState = 'idle' | 'connecting' | 'connected' | 'reconnecting' | 'closed';

export interface ConnectionEvent {
  state: ConnectionState;
  /** Why the connection broke or an attempt failed. With `connected`: the password or partition was refused. */
  error?: MpdError;
}

/** One open connection, at the moment of asking. */
export interface ConnectionInfo {
  role: 'main' | 'side';
  /** The commands and batches that it has been given and that MPD has not answered yet. */
  requests: number;
}

/** The events that come straight from the main connection, with no further request. */
export interface MainConnectionEvents extends Record<Subsystem, []> {
  connection: [event: ConnectionEvent];
  change: [subsystems: Subsystem[]];
}

type StatusEvents = { [F in keyof Status & string as `status:${F}`]: [value: Status[F]] };

/**
 * The arguments that listeners get, by event. A listener to `status`, `status:FIELD` or `song` hears the
 * present value first, and then each change.
 */
export interface MpdEvents extends MainConnectionEvents, StatusEvents {
  status: [status: Status];
  /** The current song, also when only its tags change, as a stream's do. */
  song: [song: QueueSong | undefined];
  /** Seconds into the song, once a second while it plays. Counted here, without asking MPD. */
  tick: [elapsed: number];
  /** A message on a subscribed channel. While anything listens, the client calls `readMessages` itself. */
  channel: [message: Message];
}

/** An event as one value, which `type` narrows. */
export type MpdEvent<E extends keyof MpdEvents = keyof MpdEvents> = {
  [T in E]: { type: T; value: MpdEvents[T] extends [infer V] ? V : undefined };
}[E];

export const MAIN_CONNECTION_EVENTS: readonly string[] = [...SUBSYSTEMS, 'connection', 'change'];
export const STATUS_EVENTS: readonly string[] = [
  'status',
  'song',
  ...STATUS_FIELDS.map((field) => `status:${field}`),
];
