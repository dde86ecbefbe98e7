import { Variant } from 'dbus-native';
import { artistOf, isStream, ordinal, type Track, tagText, tagValues, titleOf } from '../../model/track.ts';
import type { Status, TagName } from '../../mpd/index.ts';
import { isOnline } from '../../store/session/connection.ts';
import { isLive, type PlaybackState } from '../../store/session/playback.ts';
import { clean } from '../../text/clean.ts';

const NO_TRACK = '/org/mpris/MediaPlayer2/TrackList/NoTrack';
const LONGEST_TEXT = 2000;
const LARGEST_INT32 = 2 ** 31 - 1;
const PLAYBACK_STATUS = { play: 'Playing', pause: 'Paused', stop: 'Stopped' } as const;

/** The Player's properties whose changes are announced, with their D-Bus types. */
export const PROPERTY_TYPES = {
  PlaybackStatus: 's',
  LoopStatus: 's',
  Shuffle: 'b',
  Volume: 'd',
  Rate: 'd',
  Metadata: 'a{sv}',
  CanGoNext: 'b',
  CanGoPrevious: 'b',
  CanPlay: 'b',
  CanPause: 'b',
  CanSeek: 'b',
} as const;

export type PropertyName = keyof typeof PROPERTY_TYPES;
export type Properties = Readonly<Record<PropertyName, unknown>>;

export const microseconds = (seconds: number): number => Math.round(seconds * 1e6);

/** Undefined without a connection, when the store's is out of date. */
export function liveStatus(state: PlaybackState): Status | undefined {
  return isOnline(state) ? state.status : undefined;
}

export function trackId(status: Status | undefined): string {
  return status?.songId === undefined ? NO_TRACK : `/tacet/track/${status.songId}`;
}

/** The bus drops a client that sends NUL or invalid UTF-8. */
const sendable = (value: string): string => clean(value.slice(0, LONGEST_TEXT));

function text(value: string | undefined): Variant | undefined {
  return value ? new Variant('s', sendable(value)) : undefined;
}

function texts(values: readonly string[]): Variant | undefined {
  return values.length > 0 ? new Variant('as', values.map(sendable)) : undefined;
}

function count(tag: string | undefined): Variant | undefined {
  const number = ordinal(tag);
  return number !== undefined && number <= LARGEST_INT32 ? new Variant('i', number) : undefined;
}

function songFields(track: Track, duration: number | undefined): Record<string, Variant | undefined> {
  const values = (name: TagName): readonly string[] => tagValues(track, name);
  const length = microseconds(duration ?? track.duration ?? 0);
  return {
    'mpris:length': length > 0 && Number.isSafeInteger(length) ? new Variant('x', length) : undefined,
    'xesam:title': text(titleOf(track)),
    'xesam:artist': texts(values('Artist')) ?? texts([artistOf(track)].filter(Boolean)),
    'xesam:album': text(tagText(track, 'Album')),
    'xesam:albumArtist': texts(values('AlbumArtist')),
    'xesam:composer': texts(values('Composer')),
    'xesam:genre': texts(values('Genre')),
    'xesam:contentCreated': text(values('Date')[0]),
    'xesam:trackNumber': count(track.number),
    'xesam:discNumber': count(values('Disc')[0]),
    'xesam:url': isStream(track.file) ? text(track.file) : undefined,
  };
}

function metadata(state: PlaybackState, artUrl: string | undefined): Record<string, Variant | undefined> {
  const status = liveStatus(state);
  const fields = {
    'mpris:trackid': new Variant('o', trackId(status)),
    ...(status &&
      state.current && { ...songFields(state.current, status.duration), 'mpris:artUrl': text(artUrl) }),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}

function loopStatus(status: Status | undefined): string {
  if (!status?.repeat) return 'None';
  return status.single ? 'Track' : 'Playlist';
}

export function canSeek(state: PlaybackState): boolean {
  return (liveStatus(state)?.state ?? 'stop') !== 'stop' && !isLive(state);
}

export function propertiesOf(state: PlaybackState, artUrl: string | undefined): Properties {
  const status = liveStatus(state);
  const hasSongs = Boolean(status?.queueLength);
  const isUnderWay = status !== undefined && status.state !== 'stop';
  return {
    PlaybackStatus: PLAYBACK_STATUS[status?.state ?? 'stop'],
    LoopStatus: loopStatus(status),
    Shuffle: status?.random ?? false,
    Volume: (status?.volume ?? 100) / 100,
    Rate: 1,
    Metadata: metadata(state, artUrl),
    CanGoNext: isUnderWay,
    CanGoPrevious: isUnderWay,
    CanPlay: hasSongs,
    CanPause: hasSongs,
    CanSeek: canSeek(state),
  };
}
