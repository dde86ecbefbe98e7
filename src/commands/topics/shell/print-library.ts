import { isAck } from '../../../backend/errors.ts';
import { type Item, songItem } from '../../../model/items.ts';
import { type Facet, isInferred, localSongSet } from '../../../model/song-set.ts';
import { PLAYLIST_FILE, toTrack } from '../../../model/track.ts';
import { AckCode } from '../../../mpd/index.ts';
import { librarySongs } from '../../../store/catalogue/song-set.ts';
import { folderSource } from '../../../store/library/files.ts';
import { searchOnce } from '../../../store/search/asking.ts';
import { factLines, readDetails, songFacts } from '../../../store/ui/views/info.ts';
import type { Row, ShellContext } from '../../command.ts';
import { songRow, toSong } from '../../shell/rows.ts';
import { namedSong } from './named-song.ts';

function folderRows(item: Item): Row[] {
  if (item.kind === 'line') return [];
  const type = item.kind === 'song' ? 'song' : item.type === 'folder' ? 'folder' : 'playlist';
  const song = item.kind === 'song' ? toSong(item.track) : { file: item.path ?? item.label, tags: {} };
  const { json, field } = songRow(song);
  return [
    {
      json: { type, ...json },
      text: song.file,
      exact: true,
      field: (name) => (name === 'type' ? type : field?.(name)),
    },
  ];
}

export async function printFolder(context: ShellContext, typed: string): Promise<void> {
  const path = typed.replace(/^\.?(\/+|$)|\/+$/g, '');
  const items = await folderSource(context, path)
    .load(new AbortController().signal)
    .catch((error) => {
      if (!isAck(error, AckCode.NotFound)) throw error;
      if (PLAYLIST_FILE.test(path)) return context.references.songsListedIn(path);
      throw new Error(`There is no "${typed}" in the library`);
    });
  await context.printList(items.flatMap(folderRows), (row) => row);
}

async function allNames({ backend, catalogue }: ShellContext, facet: Facet): Promise<string[]> {
  const fromServer = backend.library.everything();
  const set = (await catalogue.soon()) ? librarySongs(catalogue, () => fromServer) : fromServer;
  return (await set.divide(facet)).map(({ value }) => value);
}

async function namesMatching(context: ShellContext, facet: Facet, query: string): Promise<string[]> {
  const { backend, catalogue, stickers } = context;
  const found = await searchOnce(context, query, stickers.read);
  const files = new Set(found.map(({ track }) => track.file));
  // What an album gives to its songs, such as Various Artists, cannot be told from a few of them.
  const isFromAlbums = isInferred(facet) && (await catalogue.soon());
  const songs = isFromAlbums
    ? await librarySongs(catalogue, () => backend.library.everything()).songs()
    : found;
  const names: string[] = [];
  for (const { value, set } of await localSongSet(async () => songs).divide(facet))
    if ((await set.songs()).some(({ track }) => files.has(track.file))) names.push(value);
  return names;
}

export async function printNames(
  context: ShellContext,
  facet: Facet,
  query: string | undefined,
): Promise<void> {
  const names = await (query === undefined ? allNames(context, facet) : namesMatching(context, facet, query));
  await context.printList(names.filter(Boolean), (name) => ({ json: { name }, text: name }));
}

export async function printInfo(context: ShellContext, uri: string | undefined): Promise<void> {
  const { backend, ratings, stickers, printOne } = context;
  const song = await namedSong(backend, uri);
  const [details, scores] = await Promise.all([
    readDetails(backend, song.file),
    ratings.problem ? undefined : stickers.read('rating'),
  ]);
  const score = scores?.get(song.file) ?? (ratings.problem ? undefined : 0);
  const rating = score ? score / 2 : null;
  const { json, field } = songRow(song);
  const own: Readonly<Record<string, string | undefined>> = {
    rating: rating?.toString(),
    playlists: details.playlists?.holding.join(', ') || undefined,
  };
  await printOne({
    json: {
      ...json,
      format: song.format?.text ?? null,
      added: song.added?.toISOString() ?? null,
      modified: song.lastModified?.toISOString() ?? null,
      rating,
      playlists: details.playlists?.holding ?? [],
      comments: details.comments,
    },
    text: factLines(
      songFacts({ ...songItem(toTrack(song)), range: song.range }, { ...details, song, score }),
    ),
    field: (name) => own[name] ?? field?.(name),
  });
}
