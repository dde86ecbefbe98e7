import fc from 'fast-check';
import { address, ESC, pick, plan, query, text, words } from './words.ts';

const name = fc.oneof(pick('mine', 'mine', 'loved', 'mix'), words);
const tag = fc.oneof(pick('album', 'artist', 'title', 'track', 'date', 'genre'), words);
const retag = fc.oneof(
  text`tag ${tag} ${fc.oneof(words, pick('One; Two', '1999-05-06'))}`,
  text`untag ${tag}`,
  text`tags-from-names ${fc.oneof(pick('%title%', '%album%/%title%', '%track% - %title%', '%title%%'), words)}`,
  pick('number-tracks', 'tags', 'tags\r', 'tags again'),
);
const down = pick('', '\x1b[B', '\x1b[B\x1b[B\x1b[B', '\x1b[F');

/** Several steps that are right together. Chance alone would seldom get as far as what these leave behind. */
export function errands(web: string) {
  const station = text`${web}${pick('radio.flac', 'radio.flac#Harbour', 'stations.pls', 'tunes', 'gone')}`;
  const errand = fc.oneof(
    text`:${pick('find', 'find-back', 'filter')} ${query}\r:${pick('find-next', 'find-prev 3', 'select-found')}\r`,
    text`:${pick('undo-list', 'undo-list', 'messages', 'history', 'visualiser')}\r${down}${pick('', '\r')}`,
    text`:${address} ${pick('cut', 'move 1', 'up-next', 'rate 4', 'add-to mix', 'sort -plays', 'add')}\r`,
    text`:split ${fc.oneof(pick('queue', 'library', 'playlists', 'off'), plan)}\r${pick('', ':next-pane\r')}`,
    pick(':screen stage\r', ':side-panel\r', ':album-headers\r', ':theme cover\r', ':browse most-played\r'),
    pick(`:mount nas ${web}Far/\r`, `:mount nas ${web}Far/\r:update nas\r`, ':add nas\r', ':unmount nas\r'),
    text`:screen queue\r:add ${station}\r:$ ${fc.oneof(pick('play-selection', 'add-to mix'), text`name-station ${words}`)}\r`,
    text`:${fc.oneof(pick('', '1,4'), address)} ${retag}\r${pick('', ':undo\r')}`,
    text`:search ${query}\r:save-search ${name}\r`,
    text`:screen playlists\r:find ${name}\r:${fc.oneof(text`edit-query ${query}`, text`rename ${name}`, pick('reshuffle', 'cut', 'duplicate copy', 'in'))}\r`,
    text`:${pick('load', 'endless', 'endless albums')} ${fc.oneof(name, query, pick('', 'off'))}\r`,
    pick(':sleep 1s\r', ':sleep 30m\r', ':sleep off\r', ':stop-after\r', ':shuffle-library\r', ':play\r'),
  );
  // A prompt may be open, but so may a selection that is worth keeping.
  return text`${pick('', ESC)}${errand}`;
}
