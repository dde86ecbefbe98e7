// Usage: npm run screenshot. Runs the built demo on a pty and draws its screen into docs/screenshot.svg.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { spawn } from '@lydell/node-pty';
import { createEmulator, type Emulator } from '../test/support/emulator.ts';

const [COLUMNS, ROWS] = [100, 24];
const [CELL_WIDTH, CELL_HEIGHT, PADDING] = [8.4, 18, 12];
const [PAPER, INK] = ['#1b1d23', '#d9dce3'];
const PALETTE = ['#1b1d23', '#ec7279', '#9ccc7b', '#e6c07b', '#6cb0f0', '#c98be0', '#5fc4cf', INK];
/** Each group of keys, and the text that shows it has had its effect. */
const SCRIPT: [string, string][] = [
  ['', 'Night Ferry —'],
  [`r${'f'.repeat(20)}`, '1:4'],
  ['jjjvjd', 'Cut 2 songs'],
  ['jj  ', '2 selected'],
];

function drawCell(emulator: Emulator, x: number, y: number): string {
  const { text, color, inverse, bold, dim } = emulator.cell(x, y);
  const ink = typeof color === 'number' ? PALETTE[color % 8] : (color ?? INK);
  const [left, top] = [(PADDING + x * CELL_WIDTH).toFixed(1), PADDING + y * CELL_HEIGHT];
  const block = inverse
    ? `<rect x="${left}" y="${top}" width="9" height="${CELL_HEIGHT}" fill="${ink}"/>`
    : '';
  if (text.trim() === '') return block;
  const look = `${bold ? ' font-weight="bold"' : ''}${dim ? ' opacity=".55"' : ''}`;
  const escaped = text.replace(/[<&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `${block}<text x="${left}" y="${top + 14}" fill="${inverse ? PAPER : ink}"${look}>${escaped}</text>`;
}

function drawScreen(emulator: Emulator): string {
  const [width, height] = [COLUMNS * CELL_WIDTH + 2 * PADDING, ROWS * CELL_HEIGHT + 2 * PADDING];
  const rows = Array.from({ length: ROWS }, (_, y) =>
    Array.from({ length: COLUMNS }, (_, x) => drawCell(emulator, x, y)).join(''),
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-size="14" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">
<title>tacet's queue screen</title><rect width="100%" height="100%" rx="8" fill="${PAPER}"/>
${rows.join('\n')}
</svg>\n`;
}

const home = mkdtempSync(join(tmpdir(), 'tacet-screenshot-'));
const env = { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8', TERM: 'xterm-256color' };
const pty = spawn(process.execPath, ['dist/tacet.js', '--demo'], { cols: COLUMNS, rows: ROWS, env });
const emulator = createEmulator(COLUMNS, ROWS);
pty.onData(emulator.write);
pty.onExit(() => rmSync(home, { recursive: true, force: true }));
try {
  for (const [keys, effect] of SCRIPT) {
    pty.write(keys);
    for (let tries = 0; !emulator.text().includes(effect); tries++) {
      if (tries === 200) throw new Error(`"${effect}" never appeared on this screen:\n${emulator.text()}`);
      await delay(50);
    }
  }
  writeFileSync('docs/screenshot.svg', drawScreen(emulator));
} finally {
  pty.kill('SIGTERM');
}
