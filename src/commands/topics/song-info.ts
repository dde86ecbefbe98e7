import { describeSongs } from '../../model/edit.ts';
import type { SongItem } from '../../model/items.ts';
import { bareTrack, isStream } from '../../model/track.ts';
import type { Done, Reply } from '../../model/write-result.ts';
import { infoSource, isInfo } from '../../store/ui/views/info.ts';
import { UsageError } from '../../system/usage-error.ts';
import { stars } from '../../text/wording.ts';
import type { Context } from '../command.ts';
import { type Command, keys } from '../command.ts';
import { cursorSubject } from '../cursor-subject.ts';
import { onRows } from '../shell/on-rows.ts';
import { withSelectedSongs } from '../targets.ts';

const WHOLE_STARS = ['0', '1', '2', '3', '4', '5'];

function toScore(text: string): number {
  if (/^([0-4]?\.5|[0-5](\.0)?)$/.test(text)) return Number(text) * 2;
  throw new UsageError(`"${text}" is not a rating: give 0 to 5 stars, such as 4 or 3.5`);
}

async function rateSongs({ ratings }: Context, songs: readonly SongItem[], score: number): Promise<Reply> {
  const inLibrary = songs.filter(({ track, missing }) => !missing && !isStream(track.file));
  const rated = [...new Map(inLibrary.map((song) => [song.track.file, song])).values()];
  if (rated.length === 0) throw new Error('Only songs in the library can be rated');
  const what = describeSongs(rated);
  return ratings.rate(
    // A row of a loaded cue sheet has tags of its own, which are not those of the file that gets the rating.
    rated.map(({ track, range }) => (range ? bareTrack(track.file) : track)),
    score,
    score > 0 ? `rated ${what} ${stars(score)}` : `removed the rating of ${what}`,
  );
}

export const songInfoCommands: Command[] = [
  {
    name: 'info',
    description: 'Show or hide all that is known of the song',
    topic: 'Songs',
    keys: keys('i'),
    needs: ['selection'],
    run(context): Done {
      const { store, actions } = context;
      if (isInfo(store.getState().overlay?.source)) actions.closeOverlay();
      else actions.showOverlay(infoSource(context, cursorSubject(context)));
    },
  },
  {
    name: 'rate',
    description: 'Give 1 to 5 stars, halves too; 0 removes them',
    topic: 'Songs',
    args: [{ name: 'STARS', check: toScore, complete: () => WHOLE_STARS }],
    keys: Object.fromEntries(WHOLE_STARS.map((amount) => [`* ${amount}`, amount])),
    needs: ['selection', 'turn'],
    repeatable: true,
    shell: onRows('rate', {
      otherwise: 'current',
      description: 'Give the current song, or others, 0 to 5 stars',
    }),
    unavailable: (context) => context.ratings.problem,
    run(context, [text = '']): Done {
      const score = toScore(text);
      return withSelectedSongs(context, (songs) => rateSongs(context, songs, score));
    },
  },
];
