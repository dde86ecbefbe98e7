import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/text/decode.ts';
import { readTextFile } from '../../src/text/read-text-file.ts';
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
