import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink-testing-library';
import { expect, test } from 'vitest';
import { createStore } from 'zustand/vanilla';
import { defaultKeymap } from '../../src/commands/input/keymap.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { App } from '../../src/components/app.tsx';
import { DEFAULT_SETTINGS } from '../../src/config/settings.ts';
import { DEFAULT_THEME } from '../../src/config/theme.ts';
import { Entry } from '../../src/model/entry.ts';
import { fixedSource } from '../../src/model/items.ts';
import { toTrack } from '../../src/model/track.ts';
import { newList } from '../../src/store/ui/list.ts';
import { createPlayerStore } from '../../src/store/ui/state.ts';
import { cellWidth } from '../../src/text/width.ts';

const LOOK = {
  keymap: defaultKeymap(COMMANDS),
  theme: DEFAULT_THEME,
  settings: DEFAULT_SETTINGS,
  serverName: undefined,
};
const STATUS = {
  state: 'play',
  repeat: false,
  random: false,
  single: false,
  consume: false,
  elapsed: 60,
  volume: 70,
};

function frame(songs, { columns = 80, rows = 24, ...state } = {}, now = 0) {
  const entries = songs.map((song) => new Entry(toTrack({ file: 'a.flac', tags: {}, ...song })));
  const base = {
    ...createPlayerStore({ columns, rows }).getState(),
    connection: { phase: 'up', address: 'music:6600' },
    status: { ...STATUS, duration: songs[0]?.duration },
    current: entries[0]?.track,
    browsers: {
      queue: { depth: 0, columns: [newList(fixedSource('queue', 'Queue', [], 'Press {help}.'), entries)] },
    },
  };
  const { lastFrame, unmount } = render(
    <App frames={createStore(() => ({ ...base, ...state, now }))} look={LOOK} />,
  );
  const text = lastFrame() ?? '';
  unmount();
  return { raw: text, lines: stripVTControlCharacters(text).split('\n') };
}

test('wide, joined and combining titles keep the columns aligned at every width', () => {
  const titles = ['夜のフェリー ツ', '👩‍🎤 Live', 'Cafe\u0301 de\u0301ja\u0300 vu', 'plain'];
  const songs = titles.map((title) => ({
    duration: 61,
    tags: { Title: [title.repeat(4)], Artist: [title] },
  }));
  for (let columns = 1; columns <= 100; columns++) {
    const { lines } = frame(songs, { columns });
    expect(lines).toHaveLength(24);
    expect(Math.max(...lines.map(cellWidth))).toBeLessThanOrEqual(columns);
    if (columns >= 32)
      expect(lines.slice(3, 7).map((line) => cellWidth(line.slice(0, line.indexOf('1:01'))))).toEqual(
        Array(4).fill(columns - 5),
      );
  }
});

test('escape sequences and bidi overrides in tags are shown as harmless text', () => {
  const { raw } = frame([{ tags: { Title: ['a\x1b[2Jb\x1b]52;c;eA==\x07c\u202ed'] } }]);
  expect(raw.replace(/\x1b\[[\d;]*m/g, '')).not.toMatch(/[\x1b\x07\u202e]/);
  expect(raw).toContain('[2Jb');
});

test('a stream shows its station and no seek bar, and an untagged song its file name', () => {
  const text = frame([
    { file: 'http://127.0.0.1/radio', tags: { Name: ['Harbour FM'] } },
    { file: 'x/untitled.flac' },
  ]).lines.join('\n');
  expect(text).toMatch(/▶ Harbour FM.*\n 1:00 {2}live/);
  expect(text).toContain('untitled.flac');
  expect(text).not.toMatch(/undefined|NaN|━/);
});

test('the elapsed time is interpolated while playing, and only then', () => {
  const songs = [{ duration: 200 }];
  expect(frame(songs, {}, 5000).lines.at(-2)).toMatch(/^ 1:05 ━+─+ 3:20/);
  expect(frame(songs, { status: { ...STATUS, duration: 200, state: 'pause' } }, 5000).lines.at(-2)).toMatch(
    /^ 1:00 /,
  );
});

test('an empty list names a key, and a running update shows its count', () => {
  const text = frame([], { status: { ...STATUS, state: 'stop', updateJob: 1 }, scanned: 1234 }).lines.join(
    '\n',
  );
  expect(text).toContain('Press ?.');
  expect(text).toContain('scanning: 1,234 songs');
});

test('a frame has exactly as many lines as the window, at any height', () => {
  for (let rows = 1; rows <= 20; rows++) expect(frame([{ duration: 9 }], { rows }).lines).toHaveLength(rows);
});
