import { groupsOf } from '../../system/collections.ts';
import type { Clue } from './clues.ts';
import { commonest, nameKey, VARIOUS, withoutGuests } from './names.ts';

type Names = readonly string[];

const NOBODY: Names = [];

function shortest(credits: readonly Names[]): Names {
  const texts = credits.map((names) => names.join('\n'));
  const least = texts.reduce((most, { length }) => Math.min(most, length), Number.POSITIVE_INFINITY);
  return commonest(texts.filter(({ length }) => length === least))?.split('\n') ?? NOBODY;
}

/** Whose album it is: who leads more than half of its songs, without their guests. */
export function creditOf(songs: readonly Clue[]): Names {
  const tagged = songs.filter(({ tags }) => tags.AlbumArtist);
  const voters = tagged.length > 0 ? tagged : songs.filter(({ tags }) => tags.Artist);
  if (voters.length === 0) return NOBODY;
  const namesOf = ({ tags }: Clue): Names => tags.AlbumArtist ?? (tags.Artist ?? NOBODY).map(withoutGuests);
  const leaders = groupsOf(voters, ({ lead }) => lead).find(({ length }) => length > voters.length / 2);
  if (leaders) {
    const credits = groupsOf(leaders, (clue) => namesOf(clue).join('\n'));
    const usual = credits.find(({ length }) => length > leaders.length / 2)?.[0];
    return usual ? namesOf(usual) : shortest(credits.map(([clue]) => namesOf(clue as Clue)));
  }
  // A conductor, say, who is named second on every song.
  const everywhere = namesOf(voters[0] as Clue).filter((name) =>
    voters.every((clue) => namesOf(clue).some((other) => nameKey(other) === nameKey(name))),
  );
  return everywhere.length > 0 ? everywhere : [VARIOUS];
}
