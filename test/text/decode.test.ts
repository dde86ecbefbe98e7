import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/formats/encodings/decode.ts';
import { encodingSetting } from '../../src/formats/encodings/encodings.ts';
import { readText, readTextFile } from '../../src/formats/encodings/read-text-file.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const TEXT = 'Björk\r\nCafé\rend\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['marked UTF-8', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE', Buffer.from(TEXT, 'utf16le')],
  ['marked UTF-16LE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(TEXT, 'utf16le').swap16()],
  ['marked UTF-16BE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
  ['mixed', Buffer.concat([Buffer.from('\uFEFFBjörk\r\n'), Buffer.from('Café\rend\n', 'latin1')])],
  ['wrongly marked Latin-1', Buffer.concat([Buffer.from('\uFEFF'), Buffer.from(TEXT, 'latin1')])],
])('%s text is decoded', (_, bytes) => {
  expect(decodeText(bytes)).toBe('Björk\nCafé\nend\n');
});

test('the quotes and dashes of Windows are decoded', () => {
  expect(decodeText(Uint8Array.of(0x80, 0x92, 0x96, 0x9f))).toBe('€’–Ÿ');
});

test('a file is read up to the limit and refused beyond it', async () => {
  const path = join(temporaryFolder(), 'notes');
  writeFileSync(path, '12345');
  expect(await readTextFile(path, 5)).toEqual({ text: '12345', guesses: [] });
  await expect(readTextFile(path, 4)).rejects.toThrow(`Cannot read ${path}: it is larger than 4 bytes`);
});

test("a missing file keeps the system's error as the cause", async () => {
  await expect(readTextFile(join(temporaryFolder(), 'none'), 5)).rejects.toMatchObject({
    cause: { code: 'ENOENT' },
  });
});

const encoded = (text: string, encoding: string) =>
  execFileSync('iconv', ['-f', 'utf-8', '-t', encoding], { input: text });

test.each([
  ['windows-1251', 'Тихая вода'],
  ['koi8-r', 'Тихая вода у берега'],
  ['ibm866', 'Тихая вода'],
  ['windows-1250', 'Cicha woda płynie, księżyc śpi'],
  ['windows-1250', 'Řeka teče, měsíc spí'],
  ['windows-1253', 'Το νερό κυλά αργά'],
  ['windows-1254', 'Ay ışığı suya düştü, yağmur başladı'],
  ['shift_jis', '静かな海の歌'],
  ['euc-jp', '静かな海の歌'],
  ['gbk', '月光照在水面上'],
  ['big5', '月光照在水面上'],
  ['euc-kr', '조용한 바다의 노래'],
])('one line in %s is recognised: %s', async (encoding, words) => {
  const { text, guesses } = await readText(encoded(`[00:01.00]${words}`, encoding), 'a');
  expect([text, guesses[0]]).toEqual([`[00:01.00]${words}`, encoding]);
});

test('short Western text stays Western', async () => {
  const lines = [
    ...['Björk', 'Café', 'Ænima', 'À la mer', 'ÉTÉ', 'Größe', '¿Qué año?', 'Coração', 'Blåbær på øya', 'è'],
    ...[
      'Þú ert góður',
      'Hyvää yötä',
      'don’t – “go”…',
      '9½ Weeks',
      '© 1999',
      'Cœur',
      'D:\\Müller\\Ça ira é\\1',
    ],
    'Motörhead\nSigur Rós\nMø\nFrançoise\nSeñor\nVoilà\nSão Paulo',
  ];
  const read = await Promise.all(
    lines.map(async (line) => (await readText(encoded(line, 'cp1252'), 'a')).text),
  );
  expect(read).toEqual(lines);
});

test('lines in UTF-8 stay so among others, unless they are so by chance', async () => {
  const bytes = Buffer.concat([Buffer.from('Björk\n海\n'), encoded('月光照在水面上\n一\n', 'gbk')]);
  expect((await readText(bytes, 'a')).text).toBe('Björk\n海\n月光照在水面上\n一\n');
});

test('a named encoding is no guess, and does not apply to Unicode', async () => {
  for (const bytes of [encoded('Я', 'koi8-r'), Buffer.from('Я')])
    expect(await readText(bytes, 'a', 'koi8-r')).toEqual({ text: 'Я', guesses: [] });
});

test('encodings go by their usual names, and others are refused', () => {
  const names = ['CP1251', 'sjis', 'cp936', 'latin-1', 'UTF-8'];
  expect(names.map(encodingSetting)).toEqual(['windows-1251', 'shift_jis', 'gbk', 'windows-1252', 'auto']);
  expect(() => encodingSetting('russian')).toThrow('"russian" is not a known encoding');
});

test('every Hangul syllable of Windows is decoded', () => {
  const syllables = String.fromCharCode(...Array.from({ length: 11_172 }, (_, index) => 0xac00 + index));
  expect(decodeText(encoded(syllables, 'cp949'), 'euc-kr')).toBe(syllables);
});
