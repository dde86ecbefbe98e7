import { expect, test } from 'vitest';
import { bareTrack } from '../../src/model/track.ts';
import { PlaybackTracker } from '../../src/store/session/playback-tracker.ts';

/** Each sighting is `[second, state, song, position]`, of songs 100 s long. `cut` ends the connection. */
function follow(...sightings) {
  const tracker = new PlaybackTracker();
  return sightings.flatMap(([second, state, song, elapsed, songId = song]) => {
    if (state === 'cut') return tracker.interrupt(second * 1000) ?? [];
    const status = { state, songId, songPosition: song, elapsed, duration: 100 };
    return tracker
      .observe(status, song && bareTrack(`${song}.flac`), second * 1000)
      .map(({ type, play, ...event }) => {
        const marks = ['joined', 'again', 'finished', 'unseen'].filter((mark) => event[mark]);
        return [type, type === 'ended' ? Math.round(play.heard) : [], marks].flat().join(' ');
      });
  });
}

const STOPPED = [0, 'stop'];

test.each([
  [
    'a song that plays through',
    [STOPPED, [1, 'play', 1, 0], [101, 'play', 2, 0]],
    'started, ended 100 finished, started',
  ],
  ['one that is skipped', [STOPPED, [0, 'play', 1, 0], [30, 'play', 2, 0]], 'started, ended 30, started'],
  [
    'one that was playing already',
    [
      [0, 'play', 1, 60],
      [10, 'stop'],
    ],
    'started joined, ended 10',
  ],
  [
    'a pause',
    [STOPPED, [0, 'play', 1, 0], [10, 'pause', 1, 10], [500, 'play', 1, 10], [505, 'stop']],
    'started, paused, resumed, ended 15',
  ],
  [
    'a seek forward',
    [STOPPED, [0, 'play', 1, 0], [10, 'play', 1, 95], [15, 'stop']],
    'started, seeked, ended 15 finished',
  ],
  [
    'a seek back',
    [STOPPED, [0, 'play', 1, 0], [40, 'play', 1, 0], [70, 'stop']],
    'started, seeked, ended 70',
  ],
  [
    'a song on repeat',
    [STOPPED, [0, 'play', 1, 0], [100, 'play', 1, 0]],
    'started, ended 100 finished, started again',
  ],
  ['a status that changes nothing', [STOPPED, [0, 'play', 1, 0], [9, 'play', 1, 9.2]], 'started'],
  [
    'a reconnect with new ids',
    [STOPPED, [0, 'play', 1, 0], [5, 'cut'], [20, 'play', 1, 20, 77], [30, 'stop']],
    'started, ended 30',
  ],
  [
    'an end while the link is down',
    [STOPPED, [0, 'play', 1, 0], [5, 'cut'], [60, 'stop']],
    'started, ended 5 unseen',
  ],
])('%s gives its events, with the seconds really heard', (_, sightings, events) => {
  expect(follow(...sightings).join(', ')).toBe(events);
});
