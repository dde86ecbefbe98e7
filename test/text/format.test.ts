import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFormat, renderFormat } from '../../src/text/format.ts';
import { serverWith } from '../mpd/setup.ts';

const render = (text: string, values: Record<string, string> = {}) =>
  renderFormat(parseFormat(text), (name) => values[name]);

const { wellFormed } = fc.letrec<{ wellFormed: string; piece: string }>((tie) => ({
  wellFormed: fc.array(tie('piece'), { minLength: 1, maxLength: 6 }).map((pieces) => pieces.join('')),
  piece: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('%artist%', '%title%', '%album%', '|', '&', ' - ', 'é', '#[', '#|', '##', '\\t', '% '),
    tie('wellFormed').map((inner) => `[${inner}]`),
  ),
}));

test('formats give the same text as in the real mpc', async () => {
  const songs = [
    { file: 'a.flac', tags: { Artist: 'Oda [V] | %x%', Title: 'Thaw' } },
    { file: 'b.flac', tags: { Title: 'Low Tide' } },
    { file: 'c.flac', tags: {} },
  ];
  const server = await serverWith({ songs });
  await server.send(...songs.map(({ file }) => `add ${file}`));
  const formats = [
    '[[%artist% - ]%title%]|[%file%]',
    '[%artist%&%title%]|none',
    '%ARTIST% 100%% [text]',
    '\\[%title%\\] \\\\ \\q \\a\\b\\e\\f\\n\\r\\v #',
    '\\\\n #\\n',
    'ends in \\',
    ...fc.sample(wellFormed, { seed: 5, numRuns: 150 }),
  ];
  // mpc does not fetch a tag that comes only after `&`. This group names the tags and prints nothing.
  for (const format of formats.map((each) => `[%artist%%title%&]${each}`)) {
    const { stdout } = await promisify(execFile)('mpc', ['--host', server.socket, '-f', format, 'playlist'], {
      env: { PATH: process.env.PATH, LC_ALL: 'C.UTF-8' },
    });
    const ours = songs.map(({ file, tags: { Artist = '', Title = '' } }) =>
      render(format, { file, artist: Artist, title: Title }),
    );
    expect(`${ours.join('\n')}\n`, format).toBe(stdout);
  }
});

test('a format lists its fields once each, in lower case', () => {
  expect(parseFormat('[%Artist%|%title%] %artist% #%no#%').fields).toEqual(['artist', 'title']);
});

test('an escaped bracket is text even in a section that is skipped', () => {
  expect(render('[%title%|\\]]!', { title: 'Thaw' })).toBe('Thaw!');
});

test.each([
  ['a [%title%', '"[" at character 3 of the format is never closed'],
  ['🎵 ]', '"]" at character 3 of the format closes nothing'],
  ['%title% %artist', '"%artist" at character 9 of the format has no closing %'],
  ['['.repeat(100_000), 'at character 101 of the format is nested more than 100 deep'],
])('malformed format %# is refused with its place', (text, message) => {
  expect(() => parseFormat(text)).toThrow(message);
});

test('a very long format does not overflow the stack', () => {
  expect(render(`${'%a%|'.repeat(200_000)}${'x'.repeat(1e6)}`)).toHaveLength(1e6);
});

test('any text is either refused with a place or rendered from the fields that it lists', () => {
  const unit = fc.constantFrom(...'[]|&%#\\ant \n🎵', '%a%', '\ud800');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
      let format: ReturnType<typeof parseFormat>;
      try {
        format = parseFormat(text);
      } catch (error) {
        return /at character \d+ of the format/.test(String(error));
      }
      const output = renderFormat(format, (name) => (format.fields.includes(name) ? 'v' : '?'));
      return !output.includes('?') && output.length <= text.length;
    }),
    { seed: 5, numRuns: 3000 },
  );
});
