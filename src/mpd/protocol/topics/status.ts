import { type SongId, songId } from '../arguments.ts';
import { action, type Command, query } from '../command.ts';
import { type Fields, record, toNumber, withoutAbsent } from '../readers.ts';
import { type AudioFormat, type QueueSong, queueSong, toAudioFormat } from '../song.ts';

export type PlayState = 'play' | 'pause' | 'stop';
/** `oneshot` turns itself off after one song. */
export type Mode = boolean | 'oneshot';

/** Times are in seconds. */
export interface Status {
  state: PlayState;
  /** Absent without a mixer. */
  volume?: number;
  repeat: boolean;
  random: boolean;
  single: Mode;
  consume: Mode;
  queueVersion: number;
  queueLength: number;
  songPosition?: number;
  songId?: SongId;
  nextSongPosition?: number;
  nextSongId?: SongId;
  elapsed?: number;
  /** Absent for a stream. */
  duration?: number;
  /** In kilobits a second. */
  bitrate?: number;
  audio?: AudioFormat;
  crossfade: number;
  mixRampDb?: number;
  mixRampDelay?: number;
  /** Present while the database is being updated. */
  updateJob?: number;
  error?: string;
  partition?: string;
  lastLoadedPlaylist?: string;
}

/** Times are in seconds. */
export interface Stats {
  artists: number;
  albums: number;
  songs: number;
  uptime: number;
  playTime: number;
  databasePlayTime: number;
  databaseUpdated?: Date;
}

function toMode(text: string | undefined): Mode {
  return text === 'oneshot' ? text : text === '1';
}

/** Older servers say -1 where newer ones say nothing. */
export function toCount(text: string | undefined): number | undefined {
  const value = toNumber(text);
  return value !== undefined && value >= 0 ? value : undefined;
}

function toSongId(text: string | undefined): SongId | undefined {
  const id = toCount(text);
  return id === undefined ? undefined : songId(id);
}

function toStatus(fields: Fields): Status {
  const state = fields.get('state');
  const audio = fields.get('audio');
  const [roundedElapsed, roundedDuration] = fields.get('time')?.split(':') ?? [];
  return withoutAbsent({
    state: state === 'play' || state === 'pause' ? state : 'stop',
    volume: toCount(fields.get('volume')),
    repeat: fields.get('repeat') === '1',
    random: fields.get('random') === '1',
    single: toMode(fields.get('single')),
    consume: toMode(fields.get('consume')),
    queueVersion: toCount(fields.get('playlist')) ?? 0,
    queueLength: toCount(fields.get('playlistlength')) ?? 0,
    songPosition: toCount(fields.get('song')),
    songId: toSongId(fields.get('songid')),
    nextSongPosition: toCount(fields.get('nextsong')),
    nextSongId: toSongId(fields.get('nextsongid')),
    elapsed: toCount(fields.get('elapsed') ?? roundedElapsed),
    duration: toCount(fields.get('duration') ?? roundedDuration) || undefined,
    bitrate: toCount(fields.get('bitrate')),
    audio: audio ? toAudioFormat(audio) : undefined,
    crossfade: toCount(fields.get('xfade')) ?? 0,
    mixRampDb: toNumber(fields.get('mixrampdb')),
    mixRampDelay: toCount(fields.get('mixrampdelay')),
    updateJob: toCount(fields.get('updating_db')),
    error: fields.get('error'),
    partition: fields.get('partition'),
    lastLoadedPlaylist: fields.get('lastloadedplaylist') || undefined,
  });
}

function toStats(fields: Fields): Stats {
  const count = (key: string): number => toCount(fields.get(key)) ?? 0;
  return withoutAbsent({
    artists: count('artists'),
    albums: count('albums'),
    songs: count('songs'),
    uptime: count('uptime'),
    playTime: count('playtime'),
    databasePlayTime: count('db_playtime'),
    databaseUpdated: count('db_update') ? new Date(count('db_update') * 1000) : undefined,
  });
}

export const statusCommands = {
  status: (): Command<Status> => query('status', [], record(toStatus)),
  stats: (): Command<Stats> => query('stats', [], record(toStats)),
  currentSong: (): Command<QueueSong | undefined> => query('currentsong', [], queueSong),
  clearError: (): Command<void> => action('clearerror'),
};
