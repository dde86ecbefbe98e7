import { nameOf, type Track, toTrack } from '../../model/track.ts';
import { type Mode, type QueueSong, type Song, type Status, TAG_NAMES } from '../../mpd/index.ts';
import { clock } from '../../text/time.ts';
import type { Row } from '../command.ts';

type AnySong = Song & Partial<QueueSong>;
type Readers<T> = Readonly<Record<string, (subject: T) => string | number | undefined>>;

const MODES = ['repeat', 'random', 'single', 'consume'] as const;
const STATES = { play: 'playing', pause: 'paused', stop: 'stopped' } as const;

function modeWord(mode: Mode): string {
  return mode === 'oneshot' ? 'once' : mode ? 'on' : 'off';
}

function clockOf(seconds: number | undefined): string | undefined {
  return seconds === undefined ? undefined : clock(seconds);
}

function rowAt(position: number | undefined): number | undefined {
  return position === undefined ? undefined : position + 1;
}

/** The names are mpc's. */
const SONG_READERS: Readers<AnySong> = {
  file: ({ file }) => file,
  time: ({ duration }) => clockOf(duration),
  position: ({ position }) => rowAt(position),
  id: ({ id }) => id,
  prio: ({ priority }) => priority,
  mtime: ({ lastModified }) => lastModified?.toISOString(),
  mdate: ({ lastModified }) => lastModified?.toISOString().slice(0, 10),
  audioformat: ({ format }) => format?.text,
  ...Object.fromEntries(
    TAG_NAMES.map((tag) => [tag.toLowerCase(), ({ tags }: Song) => tags[tag]?.join(', ')]),
  ),
};

const STATUS_READERS: Readers<Status> = {
  state: ({ state }) => STATES[state],
  volume: ({ volume }) => (volume === undefined ? undefined : `${volume}%`),
  currenttime: ({ elapsed }) => clockOf(elapsed),
  currenttimems: ({ elapsed = 0 }) => Math.round(elapsed * 1000),
  totaltime: ({ duration }) => clockOf(duration),
  percenttime: ({ elapsed = 0, duration }) => duration && `${Math.floor((100 * elapsed) / duration)}%`,
  songpos: ({ songPosition }) => rowAt(songPosition),
  length: ({ queueLength }) => queueLength,
  kbitrate: ({ bitrate }) => bitrate,
  audioformat: ({ audio }) => audio?.text,
  samplerate: ({ audio }) => audio?.sampleRate,
  bits: ({ audio }) => (audio?.bits === 'float' ? 'f' : audio?.bits),
  channels: ({ audio }) => audio?.channels,
  updateid: ({ updateJob = 0 }) => updateJob,
  ...Object.fromEntries(MODES.map((mode) => [mode, (status: Status) => modeWord(status[mode])])),
};

export const SONG_FIELDS = Object.keys(SONG_READERS);
export const STATUS_FIELDS = Object.keys({ ...STATUS_READERS, ...SONG_READERS });

export function toSong({ file, title, number, duration, common }: Track): Song {
  const tags = { ...common, ...(title && { Title: [title] }), ...(number && { Track: [number] }) };
  return { file, tags: tags as Song['tags'], ...(duration && { duration }) };
}

function songName(song: Song): string {
  return nameOf(toTrack(song));
}

function songJson({ file, duration, tags, id, position, priority }: AnySong): Row['json'] {
  return { file, duration: duration ?? null, tags, id, row: rowAt(position), priority };
}

export function songRow(song: AnySong): Row {
  return {
    json: songJson(song),
    text: songName(song),
    field: (name) => SONG_READERS[name]?.(song)?.toString(),
  };
}

/** Like mpc, the shell knows no current song while MPD is stopped. */
export function statusRow(status: Status, current: QueueSong | undefined): Row {
  const { state, volume, elapsed, duration, repeat, random, single, consume, queueLength, error } = status;
  const song = state === 'stop' ? undefined : current;
  const modes = MODES.filter((mode) => status[mode]);
  return {
    json: {
      state,
      song: song ? songJson(song) : null,
      elapsed: elapsed ?? null,
      duration: duration ?? null,
      volume: volume ?? null,
      repeat,
      random,
      single,
      consume,
      queueLength,
      updating: status.updateJob !== undefined,
      error: error ?? null,
    },
    text: [
      `[${STATES[state]}]${song ? ` ${songName(song)}` : ''}`,
      ...(volume === undefined ? [] : [`volume ${volume}%`]),
      ...modes.map((mode) => (status[mode] === 'oneshot' ? `${mode} once` : mode)),
    ].join(' | '),
    field: (name) => (STATUS_READERS[name]?.(status) ?? (song && SONG_READERS[name]?.(song)))?.toString(),
  };
}

export const OFFLINE_ROW: Row = { json: { state: 'offline', song: null }, text: '[offline]' };

/** The status in several lines, laid out for those who know mpc's. */
export function statusLines(status: Status, song: QueueSong | undefined): string[] {
  const { field } = statusRow(status, song);
  const time = [field?.('currenttime'), field?.('totaltime')].filter(Boolean).join('/');
  const settings = ['volume', ...MODES].map((name) => `${name}: ${field?.(name) ?? 'n/a'}`);
  return [
    ...(song && status.state !== 'stop'
      ? [songName(song), `[${STATES[status.state]}] #${song.position + 1}/${status.queueLength}   ${time}`]
      : ['[stopped]']),
    ...(status.updateJob === undefined ? [] : ['Updating the library']),
    settings.join('   '),
    ...(status.error ? [`ERROR: ${status.error}`] : []),
  ];
}
