import { Box, Text } from 'ink';
import { memo } from 'react';
import { paint } from '../../src/terminal/style.ts';
import { fit } from '../../src/text/fit.ts';
import { clock } from '../../src/text/time.ts';

const WORDS = [
  'Marsh',
  'Choir',
  'Low',
  'Tide',
  'Night',
  'Ferry',
  'Glass',
  'Orchard',
  'Estuary',
  'Bell',
  'Thaw',
];
const STYLES = { cursor: { inverse: true }, dim: { dim: true }, artist: { color: 'cyan' } };

function phrase(seed: number) {
  return [seed % 11, (seed * 7) % 13, (seed * 5) % 17].map((index) => WORDS[index % WORDS.length]).join(' ');
}

export function songLine(song: number, position: number, selected: boolean) {
  const number = `${fit(String(position + 1), 7, 'right')}  `;
  const artist = fit(phrase(song), 30);
  const rest =
    fit(phrase(song * 3 + 1), 42) + fit(phrase(song * 2 + 5), 32) + fit(clock(100 + song * 37), 7, 'right');
  if (selected) return paint(STYLES.cursor, number + artist + rest);
  return paint(STYLES.dim, number) + paint(STYLES.artist, artist) + rest;
}

/** The lines of a 120×40 queue screen. */
export function listLines({ top = 0, cursor = 0, elapsed = 102, cutSong = Infinity }) {
  const songs = Array.from({ length: 34 }, (_, row) => top + row).map((position) =>
    songLine(position < cutSong ? position : position + 1, position, position === cursor),
  );
  const progress = `${clock(elapsed)} ${'━'.repeat(30)}${paint(STYLES.dim, '─'.repeat(79))} 5:05`;
  return [
    '1 Queue  2 Library',
    '─'.repeat(120),
    '',
    ...songs,
    '▶ Night Ferry — The Lamplighters',
    progress,
    '? help',
  ];
}

const Line = memo(({ text }: { text: string }) => <Text>{text || ' '}</Text>);

export function List(state: Parameters<typeof listLines>[0]) {
  return (
    <Box flexDirection="column">
      {[...listLines(state).entries()].map(([row, text]) => (
        <Line key={row} text={text} />
      ))}
    </Box>
  );
}
