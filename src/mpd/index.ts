export { type Address, type AddressOptions, type ResolvedAddresses, resolveAddresses } from './address.ts';
export { MpdClient, type MpdClientOptions } from './client/client.ts';
export {
  type ConnectionEvent,
  type ConnectionInfo,
  type ConnectionState,
  type MpdEvent,
  type MpdEvents,
  SUBSYSTEMS,
  type Subsystem,
} from './client/events.ts';
export type { CallOptions, ResultOf, ResultsOf } from './client/runner.ts';
export type { MpdCommands } from './client/view.ts';
export {
  AckCode,
  MpdArgumentError,
  MpdConnectionError,
  MpdError,
  type MpdErrorKind,
  MpdProtocolError,
  MpdServerError,
  MpdTimeoutError,
} from './errors.ts';
export type { Inbox } from './events/inbox.ts';
export type { Condition } from './events/waiting.ts';
export { LIMITS } from './limits.ts';
export {
  afterCurrent,
  beforeCurrent,
  type Destination,
  type Position,
  type Range,
  type RangeInput,
  type RelativePosition,
  type SongId,
  songId,
  type TimeRange,
  type Uri,
} from './protocol/arguments.ts';
export type { Command } from './protocol/command.ts';
export { Filter, type FilterInput, type FilterTag, type MatchOptions } from './protocol/filter.ts';
export type { SearchAddOptions, SearchOptions, SortKey } from './protocol/selection.ts';
export type {
  AudioFormat,
  DirectoryEntry,
  Listing,
  PlaylistEntry,
  QueueSong,
  Song,
} from './protocol/song.ts';
export { commands } from './protocol/table.ts';
export { TAG_NAMES, type TagInput, type TagName } from './protocol/tags.ts';
export type { Message } from './protocol/topics/channels.ts';
export type {
  Count,
  FileEntry,
  GroupCount,
  Mount,
  Neighbor,
  PathListing,
  TagRow,
} from './protocol/topics/database.ts';
export type { Output } from './protocol/topics/outputs.ts';
export type { ReplayGainMode } from './protocol/topics/playback.ts';
export type { SaveMode } from './protocol/topics/playlists.ts';
export type { QueueChange } from './protocol/topics/queue.ts';
export type { Decoder, RawReply, ServerConfig } from './protocol/topics/server.ts';
export type { PictureChunk } from './protocol/topics/song-files.ts';
export type { Mode, PlayState, Stats, Status } from './protocol/topics/status.ts';
export type { StickerFindOptions, StickerMatch, StickerType } from './protocol/topics/stickers.ts';
export type { Cover, CoverOptions } from './tasks/cover.ts';
export type { Album, WhereFields, WhereOptions } from './tasks/lookup.ts';
export type { EachSongOptions, PageOptions } from './tasks/paging.ts';
export type { StoredPlaylist } from './tasks/stored-playlist.ts';
export { nameFromBytes, nameToBytes } from './wire/names.ts';
