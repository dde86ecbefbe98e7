import { expect, test } from 'vitest';
import { compareServers, type ServerEvidence, type ServerStats } from '../../src/model/server-evidence.ts';

const HOUR = 3600;
const STATS: ServerStats = { uptime: 5 * HOUR, scannedAt: 1000, songs: 100, duration: 20_000 };
const OLD: ServerEvidence = {
  addresses: ['tcp:music:6600'],
  seen: { time: 1e12, sinceBoot: 1e8, bootId: 'a', latency: 5 },
  stats: STATS,
  queueVersion: 50,
  musicFolder: '/music',
  outputs: ['DAC'],
  playlists: [['Mix', 900]],
  songs: [
    ['a.flac', 500],
    ['b.flac', 600],
  ],
};

/** A sighting an hour later, by default of the same process. */
function later(stats: Partial<ServerStats>, rest: Partial<ServerEvidence> = {}): ServerEvidence {
  const seen = {
    ...OLD.seen,
    time: OLD.seen.time + HOUR * 1000,
    sinceBoot: OLD.seen.sinceBoot + HOUR * 1000,
  };
  return { ...OLD, seen, stats: { ...STATS, uptime: 6 * HOUR, ...stats }, ...rest };
}

const RESTARTED = { uptime: 60 };
const RESCANNED = { uptime: 60, scannedAt: 2000, songs: 110, duration: 22_000 };
const ELSEWHERE = { addresses: ['tcp:192.0.2.7:6600'] };
const REBOOTED_WITH_WRONG_CLOCK = { seen: { time: 0, sinceBoot: 9e4, bootId: 'b', latency: 5 } };
const timed = (time: number): Partial<ServerEvidence> => ({
  playlists: [],
  songs: OLD.songs.map(([file]) => [file, time]),
});

test.each([
  ['a suspend', later({ uptime: 5 * HOUR + 60 }), 'same'],
  ['new music and a reboot with a wrong clock', later(RESCANNED, REBOOTED_WITH_WRONG_CLOCK), 'same'],
  [
    'a restart with all files moved',
    later({ ...RESTARTED, scannedAt: 2000 }, { songs: [], playlists: [] }),
    'same',
  ],
  [
    'a restart with all songs retagged and a playlist kept',
    later(RESCANNED, { songs: timed(1500).songs }),
    'same',
  ],
  ['a restart at a new address', later(RESTARTED, ELSEWHERE), 'same'],
  ['a restart and a scan at a new address', later(RESCANNED, ELSEWHERE), 'unsure'],
  ['a restart with newer files and no playlist', later(RESCANNED, timed(1500)), 'unsure'],
  ['a restart with other outputs', later(RESTARTED, { outputs: ['HDMI'] }), 'unsure'],
  ['an equal library that has been running for longer', later({ uptime: 50 * HOUR }), 'unsure'],
  ['the same at a new address', later({ uptime: 50 * HOUR }, ELSEWHERE), 'other'],
  ['older files at the same paths', later(RESTARTED, timed(100)), 'other'],
  ['the same start time with other outputs', later({}, { outputs: ['HDMI'] }), 'other'],
  ['the same start time with another music folder', later({}, { musicFolder: '/books' }), 'other'],
  ['a server without statistics in its place', later({}, { stats: undefined }), 'other'],
])('%s', (_, now, verdict) => {
  expect(compareServers(OLD, now).is).toBe(verdict);
});

test('a server without statistics is known by its address', () => {
  const old = { ...OLD, stats: undefined, songs: [] };
  const sightings = [old, { ...old, ...ELSEWHERE }, { ...old, ...ELSEWHERE, playlists: [] }];
  expect(sightings.map((now) => compareServers(old, now).is)).toEqual(['same', 'unsure', 'other']);
});
