import type { Backend } from '../../../backend/backend.ts';
import { unlessRefused } from '../../../backend/errors.ts';
import { albumsOf } from '../../../model/albums/albums.ts';
import { Entry } from '../../../model/entry.ts';
import { type GroupItem, type LineItem, type SongItem, type Source, songsIn } from '../../../model/items.ts';
import { firstYearOf, isStream, type Tags, tagValues, titleOf } from '../../../model/track.ts';
import type { AudioFormat, Song } from '../../../mpd/index.ts';
import { clean } from '../../../text/clean.ts';
import { wrap } from '../../../text/fit.ts';
import { sortedNaturally } from '../../../text/natural.ts';
import { clock, localTime, roughDuration } from '../../../text/time.ts';
import { digits, stars } from '../../../text/wording.ts';
import type { Ratings } from '../../stickers/ratings.ts';
import type { Store } from '../state.ts';

/** A label and its values. Without values it is not shown. */
type Fact = readonly [label: string, values: readonly (string | undefined | false)[]];

/** What lists do not know of a song. */
interface Details {
  readonly song?: Song | undefined;
  readonly comments: Readonly<Record<string, string[]>>;
  readonly playlists?: { readonly holding: string[]; readonly unread: string[] } | undefined;
  /** 0 for a song without a rating; undefined where there are no ratings. */
  readonly score?: number | undefined;
}

export interface InfoSource extends Source {
  readonly subject: SongItem | GroupItem;
}

/** What the gutter and the labels take. */
const LABEL_CELLS = 24;
const LONGEST_LABEL = 16;
const LEADING_TAGS = ['Title', 'Name', 'Artist', 'Album', 'AlbumArtist', 'Date', 'Disc', 'Track', 'Genre'];
const MOST_NAMED = 12;

export function isInfo(source: Source | undefined): source is InfoSource {
  return source?.id === 'info';
}

export interface InfoOptions {
  readonly store: Store;
  readonly backend: Backend;
  readonly ratings: Ratings;
}

function localDay(date: Date | undefined): string | undefined {
  return date && localTime(date).slice(0, 10);
}

function toLines(store: Store, sections: readonly (readonly Fact[])[]): LineItem[] {
  const width = Math.max(10, store.getState().size.columns - LABEL_CELLS);
  const factRows = ([label, values]: Fact): string[][] => {
    const texts = values.flatMap((value) => (value ? [clean(value)] : []));
    // A label too long for its column goes with its values.
    if (label.length > LONGEST_LABEL)
      return texts.flatMap((text) => wrap(`${label}: ${text}`, width)).map((text) => ['', text]);
    return texts.flatMap((text) => wrap(text, width)).map((text, index) => [index === 0 ? label : '', text]);
  };
  return sections
    .map((facts) => facts.flatMap(factRows))
    .filter((rows) => rows.length > 0)
    .flatMap((rows, index) => (index > 0 ? [['', ''], ...rows] : rows))
    .map(([label = '', detail = ''], index) => ({ kind: 'line', key: `${index}`, label, detail }));
}

/** For the shell: a line for each value. */
export function factLines(sections: readonly (readonly Fact[])[]): string[] {
  return sections
    .flat()
    .flatMap(([label, values]) => values.flatMap((value) => (value ? `${label}: ${value}` : [])));
}

function tagFacts(tags: Tags): Fact[] {
  const rank = (name: string): number => (LEADING_TAGS.includes(name) ? LEADING_TAGS.indexOf(name) : 99);
  return Object.entries(tags)
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([name, values]) => [
      name.replace(/^MUSICBRAINZ_(.*)ID$/, (_, kind) => `MB ${kind.toLowerCase()}`),
      values,
    ]);
}

export function describeFormat(
  file: string,
  { sampleRate, bits, channels }: Partial<AudioFormat> = {},
): string {
  return [
    !isStream(file) && /\.(\w{2,5})$/.exec(file)?.[1]?.toUpperCase(),
    sampleRate && `${sampleRate / 1000} kHz`,
    bits && (typeof bits === 'number' ? `${bits} bit` : bits),
    channels && (['mono', 'stereo'][channels - 1] ?? `${channels} channels`),
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The song with the tags that lists leave out. */
async function fullSong({ client, library }: Backend, item: SongItem): Promise<Song | undefined> {
  const mpd = client.with({ wait: false });
  const { file } = item.track;
  if (item instanceof Entry && item.id !== undefined) return (await mpd.playlistId(item.id))[0];
  return isStream(file) || item.range ? undefined : library.fullSong(file);
}

/** Tags that MPD does not keep, such as comments and replay gain. */
async function fileComments({ client, mpd }: Backend, file: string): Promise<Record<string, string[]>> {
  return !isStream(file) && client.supports('readcomments') ? mpd.readComments(file) : {};
}

async function playlistsHolding({ client, mpd }: Backend, file: string): Promise<Details['playlists']> {
  if (!client.supports('listplaylists')) return undefined;
  const side = mpd.with({ background: true });
  const names = sortedNaturally(
    (await side.listPlaylists()).map(({ name }) => name),
    String,
  );
  const holds = await Promise.all(
    names.map((name) =>
      side.listPlaylist(name).then(
        (files) => files.includes(file),
        () => undefined,
      ),
    ),
  );
  return {
    holding: names.filter((_, index) => holds[index]),
    unread: names.filter((_, index) => holds[index] === undefined),
  };
}

export async function readDetails(backend: Backend, file: string): Promise<Details> {
  const [comments = {}, playlists] = await Promise.all([
    unlessRefused(fileComments(backend, file)),
    unlessRefused(playlistsHolding(backend, file)),
  ]);
  return { comments, playlists };
}

async function readSongFacts({ store, backend, ratings }: InfoOptions, item: SongItem): Promise<Fact[][]> {
  const { file } = item.track;
  const online = store.getState().connection.phase === 'up';
  const [song, details] = online
    ? await Promise.all([
        unlessRefused(fullSong(backend, item)),
        readDetails(backend, file),
        ratings.loaded(),
      ])
    : [];
  const score = store.getState().ratings.get(file) ?? (ratings.problem ? undefined : 0);
  return songFacts(item, { comments: {}, ...details, song, score });
}

function playlistNames({ holding, unread }: NonNullable<Details['playlists']>): string[] {
  const names = [...holding, ...unread.map((name) => `(could not read "${name}")`)];
  return names.length > 0 ? names : ['in none'];
}

export function songFacts(
  { track, range, missing }: SongItem,
  { song, comments, playlists, score }: Details,
): Fact[][] {
  const tags = song?.tags ?? {
    Title: tagValues(track, 'Title'),
    Track: tagValues(track, 'Track'),
    ...track.common,
  };
  const shown = new Set(Object.keys(tags).map((name) => name.toLowerCase()));
  const isNew = (name: string): boolean =>
    !shown.has(name.toLowerCase().replace(/^(track|disc)number$/, '$1')) && !/picture|coverart/i.test(name);
  return [
    tagFacts(tags),
    [
      ['Rating', [score ? stars(score) : score === 0 && !isStream(track.file) && 'not rated']],
      ['Playlists', playlists ? playlistNames(playlists) : []],
    ],
    [
      ['Length', [track.duration !== undefined && clock(track.duration)]],
      [
        'Range',
        [range && `${clock(range.start)} to ${range.end === undefined ? 'the end' : clock(range.end)}`],
      ],
      ['Format', [describeFormat(track.file, song?.format)]],
      ['Path', [track.file, missing && '(not in the library)']],
      ['Added', [localDay(song?.added)]],
      ['Modified', [localDay(song?.lastModified)]],
    ],
    Object.entries(comments).filter(([name]) => isNew(name)),
  ];
}

async function groupFacts(group: GroupItem): Promise<Fact[][]> {
  const songs = await songsIn([group]);
  const some = (values: readonly string[]): string[] => {
    const distinct = [...new Set(values)];
    const more = distinct.length - MOST_NAMED;
    return [distinct.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${digits(more)} more` : '')];
  };
  const years = songs.flatMap(({ track }) => firstYearOf(track) || []).sort();
  const seconds = songs.reduce((sum, { track }) => sum + (track.duration ?? 0), 0);
  return [
    [
      ['Artists', some(songs.flatMap(({ track }) => tagValues(track, 'Artist')))],
      ['Albums', some(albumsOf(songs).flatMap(({ name }) => name || []))],
      ['Years', [[...new Set([years[0], years.at(-1)])].join('–')]],
      ['Genres', some(songs.flatMap(({ track }) => tagValues(track, 'Genre')))],
    ],
    [
      ['Songs', [digits(songs.length)]],
      ['Length', [seconds > 0 && roughDuration(seconds)]],
      ['Path', [group.type !== 'playlist' && group.path]],
    ],
  ];
}

/** All that is known of a song, or the totals of a row that holds songs. */
export function infoSource(options: InfoOptions, subject: SongItem | GroupItem): InfoSource {
  const online = options.store.getState().connection.phase === 'up';
  return {
    id: 'info',
    title: subject.kind === 'song' ? titleOf(subject.track) : subject.label,
    empty: '',
    watches: online ? ['database', 'sticker', 'stored_playlist'] : [],
    subject,
    load: async () =>
      toLines(
        options.store,
        await (subject.kind === 'song' ? readSongFacts(options, subject) : groupFacts(subject)),
      ),
  };
}
