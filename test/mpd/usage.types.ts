// Never run: package.test.ts compiles this against the built declarations.
import {
  commands,
  Filter,
  MpdClient,
  type QueueSong,
  type Song,
  type SongId,
  type Status,
  songId,
} from 'tacet/mpd';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): { is<B>(proof: Same<A, B>): void };

await using mpd = new MpdClient();
declare const song: QueueSong;
const id = await mpd.addId(song);

await mpd.moveId(id, song.position);
await mpd.deleteId(songId(3));
// @ts-expect-error A number is not an id.
await mpd.deleteId(3);
// @ts-expect-error A position is not an id.
await mpd.playId(song.position);
// @ts-expect-error An id is not a position.
await mpd.delete(id);
// @ts-expect-error Nor is it a destination,
await mpd.moveId(id, song.id);
// @ts-expect-error the end of a range,
await mpd.delete({ end: id });
// @ts-expect-error or a place in a playlist.
await mpd.storedPlaylist('late').delete(id);
// @ts-expect-error Priorities by id take ids.
await mpd.prioId(1, [song.position]);
// @ts-expect-error Commands as values are as strict.
commands.swap(id, 0);
// @ts-expect-error Songs share their tag arrays.
song.tags.Artist?.push('Marsh Choir');
// @ts-expect-error There is no such tag.
await mpd.where({ singer: 'Oda' });
// @ts-expect-error Text is a range only with a colon.
await mpd.delete('-1');
// @ts-expect-error There is no such field.
mpd.on('status:loudness', () => {});

typeOf(await mpd.batch([commands.addId(song), commands.status()])).is<[SongId, Status]>(true);
typeOf(await mpd.where({ albumArtist: 'Oda', date: 1994 })).is<Song[]>(true);
typeOf(mpd.where({ artist: 'Oda' }, { add: true })).is<Promise<void>>(true);
typeOf(await mpd.waitFor(['player', 'drained'])).is<'player' | 'drained' | 'timeout'>(true);
typeOf(await mpd.waitForAny('player')).is<('player' | 'timeout')[]>(true);
typeOf(Filter.eq('artist', 'Oda').contains('Title', 'a').and('(base "x")').not()).is<Filter>(true);
await mpd.find('(base "x")', { window: '0:2' });
mpd.on('status:volume', (volume) => typeOf(volume).is<number | undefined>(true));
mpd.on('*', (event) => event.type === 'song' && typeOf(event.value).is<QueueSong | undefined>(true));
for await (const { value } of mpd.events('tick')) typeOf(value).is<number>(true);

// Every argument that names a tag takes each of its spellings.
for (const tag of ['AlbumArtist', 'albumArtist', 'albumartist'] as const) {
  const filter = Filter.eq(tag, 'Oda');
  await mpd.find(filter, { sort: tag });
  await mpd.searchAdd(filter, { sort: `-${tag}` });
  await mpd.playlistFind(filter, { sort: tag });
  await mpd.where({ title: 'a' }, { sort: tag });
  mpd.eachSong(filter, { sort: tag });
  await mpd.addTagId(id, tag, 'Oda');
  await mpd.clearTagId(id, tag);
  await mpd.list(tag);
  await mpd.listGroups(tag, [tag]);
  await mpd.countGroups(tag);
  await mpd.tagTypesEnable([tag]);
  await mpd.with({ tags: [tag] }).currentSong();
  await mpd.stickerSet(tag, 'Oda', 'rating', 1);
  await mpd.stickerFind(tag, '', 'rating');
  await mpd.stickerNamesTypes(tag);
}
await mpd.find('(base "x")', { sort: '-last-modified' });
// @ts-expect-error There is no such tag to sort by.
await mpd.find('(base "x")', { sort: 'singer' });

// These are refused only when they run, so that programs which may pass them keep compiling.
declare const maybe: QueueSong | undefined;
await mpd.delete({ start: 0, end: maybe?.position });
await mpd.shuffle(maybe && { end: maybe.position });
await mpd.stickerDelete('song', song, maybe?.file);
commands.clearTagId(id, maybe && 'Title');
