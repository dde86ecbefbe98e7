/** The list of servers that tacet has seen, and how a sighting or a confirmation changes it. It does no I/O. */
import {
  compareServers,
  hasOtherMusicFolder,
  isSameProcess,
  type ServerEvidence,
  sharesAddress,
  timeBetween,
} from '../../../model/server-evidence.ts';
import { serverFolder } from './folder-name.ts';

export interface KnownServer {
  /** The first goes on new records. The others are of entries that turned out to be this server. */
  readonly marks: readonly [string, ...string[]];
  /** The name of its folder for each kind of record. */
  readonly folder: string;
  /** Other folders that hold its records. No two servers have the same one. */
  readonly formerFolders: readonly string[];
  /** Set while it may or may not be the server that owns `doubt.folder`. */
  readonly doubt?: { readonly folder: string; readonly reason: string } | undefined;
  readonly evidence: ServerEvidence;
}

/** The server that was seen last comes first. */
export type KnownServers = readonly KnownServer[];
/** The list, with the server of this connection first. */
export type Recognised = readonly [KnownServer, ...KnownServer[]];

export interface Sighting {
  readonly evidence: ServerEvidence;
  /** What `namesOf` gives for the route. */
  readonly names: readonly string[];
  /** The mark that the server gets if it is new. */
  readonly newMark: string;
  /** The server's mark, if it has been identified on this very connection. */
  readonly knownMark?: string | undefined;
}

const MAX_SERVERS = 100;
const MAX_ADDRESSES = 32;
const MAX_PLAYLISTS = 16;
const MAX_SONGS = 12;

function union<T>(...lists: readonly (readonly T[])[]): T[] {
  return [...new Set(lists.flat())];
}

function foldersOf({ folder, formerFolders }: KnownServer): string[] {
  return [folder, ...formerFolders];
}

/** The evidence to keep: the new, with what this route or partition could not see taken from the old. */
function updated(old: ServerEvidence | undefined, now: ServerEvidence): ServerEvidence {
  return {
    ...now,
    addresses: union(now.addresses, old?.addresses ?? []).slice(0, MAX_ADDRESSES),
    musicFolder: now.musicFolder ?? old?.musicFolder,
    outputs: now.outputs.length > 0 ? now.outputs : (old?.outputs ?? []),
    // The playlists that have stood longest are the likeliest to stay as they are.
    playlists: now.playlists
      .toSorted(([nameA, a], [nameB, b]) => a - b || (nameA < nameB ? -1 : 1))
      .slice(0, MAX_PLAYLISTS),
    songs: now.songs.slice(0, MAX_SONGS),
  };
}

/** One entry for two. It has the folder of `kept`, unless only that one is in doubt. */
function joined(kept: KnownServer, other: KnownServer, evidence: ServerEvidence): KnownServer {
  const [base, rest] = kept.doubt && !other.doubt ? [other, kept] : [kept, other];
  return {
    ...base,
    marks: [...base.marks, ...rest.marks],
    formerFolders: union(base.formerFolders, foldersOf(rest)),
    evidence: {
      ...evidence,
      addresses: union(evidence.addresses, base.evidence.addresses, rest.evidence.addresses),
    },
  };
}

/** Names a new server's folder as release 0.2 did, so that its records stay in place. A successor gets `NAME+2`. */
function freeFolder(known: KnownServers, name: string): string {
  const taken = new Set(known.flatMap((server) => [...foldersOf(server), server.doubt?.folder]));
  let folder = serverFolder(name);
  for (let number = 2; taken.has(folder); number++) folder = `${serverFolder(name)}+${number}`;
  return folder;
}

/** The entry for a sighting, and the entries that it replaces. */
function entryFor(known: KnownServers, sighting: Sighting): [KnownServer, ...KnownServer[]] {
  const { evidence, names, newMark, knownMark } = sighting;
  const certain = known.find(({ marks }) => knownMark !== undefined && marks.includes(knownMark));
  if (certain) return [{ ...certain, evidence: updated(certain.evidence, evidence) }, certain];

  const isHere = (server: KnownServer): boolean => sharesAddress(server.evidence, evidence);
  const isRunning = (server: KnownServer): boolean => isSameProcess(server.evidence, evidence);
  const rank = (server: KnownServer): number => 2 * Number(isRunning(server)) + Number(isHere(server));
  const compared = known
    .toSorted((a, b) => rank(b) - rank(a))
    .map((server) => ({ server, verdict: compareServers(server.evidence, evidence) }));
  const [best, second] = compared.flatMap(({ server, verdict }) => (verdict.is === 'same' ? server : []));
  const isAmbiguous = best && second && !isHere(best) && rank(best) === rank(second);

  if (best && !isAmbiguous) {
    // A tacet that started at the same time may have stored a later sighting already.
    const isStale = isRunning(best) && timeBetween(best.evidence.seen, evidence.seen) < 0;
    const latest = isStale ? updated(evidence, best.evidence) : updated(best.evidence, evidence);
    // An entry made while the server could not be recognised is joined once its run shows up at an old address.
    const isTwice =
      second &&
      isRunning(best) &&
      !isRunning(second) &&
      isHere(second) &&
      !isHere(best) &&
      !hasOtherMusicFolder(best.evidence, second.evidence);
    // So is one made while the library was away, once the library is back.
    const isBack =
      second && isRunning(best) && best.doubt?.folder === second.folder && !best.evidence.stats?.songs;
    return second && (isTwice || isBack)
      ? [joined(second, best, latest), best, second]
      : [{ ...best, evidence: latest }, best];
  }

  const [doubted] = best
    ? [{ server: best, reason: 'tacet knows several servers that look just like it' }]
    : compared.flatMap(({ server, verdict }) => (verdict.is === 'unsure' ? { server, ...verdict } : []));
  return [
    {
      marks: [newMark],
      folder: freeFolder(known, names[0] ?? ''),
      formerFolders: [],
      doubt: doubted && { folder: sharedFolderOf(doubted.server), reason: doubted.reason },
      evidence: updated(undefined, evidence),
    },
  ];
}

/** The folder that a server shares with those from which it cannot be told. */
export function sharedFolderOf({ folder, doubt }: KnownServer): string {
  return doubt?.folder ?? folder;
}

/** Finds or adds the server of a sighting. It gets the folders of its route's names that no other server has. */
export function withSighting(known: KnownServers, sighting: Sighting): Recognised {
  const [entry, ...replaced] = entryFor(known, sighting);
  const others = known.filter((server) => !replaced.includes(server));
  const taken = new Set([entry, ...others].flatMap(foldersOf));
  const claimed = sighting.names.map(serverFolder).filter((folder) => !taken.has(folder));
  return [
    { ...entry, formerFolders: union(entry.formerFolders, claimed) },
    ...others.slice(0, MAX_SERVERS - 1),
  ];
}

/** The server that made a record. One without a mark is from release 0.2, and belongs to the owner of its folder. */
export function serverWithMark(known: KnownServers, own: KnownServer, mark: string): KnownServer | undefined {
  return known.find((server) =>
    mark === '' ? server.folder === sharedFolderOf(own) : server.marks.includes(mark),
  );
}

/** Puts the entry of `own` first, as another tacet may have changed it since. */
export function withFirst(known: KnownServers, own: KnownServer): Recognised {
  const entry = serverWithMark(known, own, own.marks[0]) ?? own;
  return [entry, ...known.filter((server) => server !== entry)];
}

/** The user has said that the records with this mark are those of the first server. */
export function withConfirmation(known: Recognised, mark: string): Recognised {
  const [own, ...others] = known;
  const other = serverWithMark(known, own, mark);
  if (other === own) return known;
  const entry: KnownServer = other
    ? joined(own, other, own.evidence)
    : { ...own, marks: [...own.marks, mark] };
  return [entry, ...others.filter((server) => server !== other)];
}
