import { describeSongs } from '../../store/editor.ts';
import { type SongItem, songsIn } from '../../store/items.ts';
import { UsageError } from '../../store/messages.ts';
import { activeList, showOverlay } from '../../store/panes.ts';
import type { Session } from '../../store/session.ts';
import { infoSource, isInfo } from '../../store/sources/info.ts';
import { isStream } from '../../store/track.ts';
import { stars } from '../../text/stars.ts';
import { type Command, type Done, keys } from '../command.ts';
import { cursorSubject } from '../cursor-subject.ts';
import { withSelectedSongs } from '../targets.ts';

const WHOLE_STARS = ['0', '1', '2', '3', '4', '5'];

function toScore(text: string): number {
  if (/^([0-4]?\.5|[0-5](\.0)?)$/.test(text)) return Number(text) * 2;
  throw new UsageError(`"${text}" is not a rating: give 0 to 5 stars, such as 4 or 3.5`);
}

async function rateSongs({ ratings }: Session, songs: readonly SongItem[], score: number): Promise<void> {
  const rated = songs.filter(({ track, missing }) => !missing && !isStream(track.file));
  if (rated.length === 0) throw new Error('Only songs in the library can be rated');
  const what = describeSongs(rated);
  await ratings.rate(
    rated.map(({ track }) => track.file),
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
    run({ session }): Done {
      const { store } = session;
      if (isInfo(store.getState().overlay?.source)) store.setState({ overlay: undefined });
      else showOverlay(store, infoSource(session, cursorSubject(session)));
    },
  },
  {
    name: 'rate',
    description: 'Give 1 to 5 stars, halves too; 0 removes them',
    topic: 'Songs',
    args: [{ name: 'STARS', complete: () => WHOLE_STARS }],
    keys: Object.fromEntries(WHOLE_STARS.map((amount) => [`* ${amount}`, amount])),
    needs: ['selection', 'turn'],
    repeatable: true,
    unavailable: ({ session }) => session.ratings.problem,
    run({ session }, [text = '']): Done {
      const score = toScore(text);
      const rate = (songs: readonly SongItem[]): Promise<void> => rateSongs(session, songs, score);
      const list = activeList(session.store.getState());
      return list && !isInfo(list.source)
        ? withSelectedSongs(session, rate)
        : songsIn([cursorSubject(session)]).then(rate);
    },
  },
];
