import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readdirSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { readConfig } from '../../src/app/settings/read-config.ts';
import type { Settings } from '../../src/config/settings.ts';
import { barCount } from '../../src/terminal/visualiser/bars.ts';
import { bandEdges } from '../../src/terminal/visualiser/spectrum.ts';
import { openPlayer, type ScreenOptions, type TestPlayer } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { sine, startToneMpd, type ToneMpd } from '../support/tones.ts';

const POLL = { timeout: 10_000, interval: 20 };
let tones: ToneMpd;
beforeAll(async () => {
  tones = await startToneMpd();
});
afterAll(() => tones.stop());

async function watch(source: string | undefined, { settings, ...screen }: ScreenOptions = {}) {
  const visualiser: Settings['visualiser'] = { source, format: '44100:16:2', delay: 0 };
  const t = await openPlayer({
    mpd: tones.mpd,
    setup: ['play 0'],
    ...screen,
    settings: { visualiser, layouts: { playing: 'spectrum' }, ...settings },
  });
  await t.press('6');
  return t;
}

/** Whether the bars that reach highest on the screen are those at this frequency. */
function peaksAt(t: TestPlayer, hertz: number, rate: number) {
  const lines = t.emulator.lines();
  const left = Math.min(...lines.map((line) => line.search(/[▁-█]/)).filter((x) => x >= 0));
  const top = lines.find((line) => line.includes('█')) ?? '';
  const columns = t.context.store.getState().size.columns - 2 * left;
  const wanted = bandEdges(barCount(columns), rate).findLastIndex((edge) => edge <= hertz);
  const tallest = [top.indexOf('█'), top.lastIndexOf('█')].map((x) => Math.floor((x - left) / 3));
  return top !== '' && tallest.every((bar) => Math.abs(bar - wanted) <= 1);
}

function holdsOpen(path: string) {
  return readdirSync('/dev/fd').some((file) => {
    try {
      return readlinkSync(`/dev/fd/${file}`) === path;
    } catch {
      return false;
    }
  });
}

test.each([
  ['fifo', 44_100],
  ['http', 22_050],
] as const)('over %s the peak stands at the tone that mpd plays, also after a stop', async (kind, rate) => {
  const t = await watch(tones[kind]);
  await expect.poll(() => peaksAt(t, 440, rate), POLL).toBe(true);
  await t.other('stop');
  expect(t.screen()).not.toContain('█');
  await t.other('play 1');
  await expect.poll(() => peaksAt(t, 3000, rate), POLL).toBe(true);
});

test('over UDP the peak stands at the tone that is sent', async () => {
  const sender = createSocket('udp4').bind(0, '127.0.0.1');
  await once(sender, 'listening');
  const { port } = sender.address();
  await once(sender.close(), 'close');
  const t = await watch(`udp://127.0.0.1:${port}`);
  const socket = createSocket('udp4');
  const timer = setInterval(() => socket.send(sine(1000, 0.02), port, '127.0.0.1'), 20);
  onTestFinished(() => {
    clearInterval(timer);
    socket.close();
  });
  await expect.poll(() => peaksAt(t, 1000, 44_100), POLL).toBe(true);
});

test('the source is open only while a pane shows and music plays, and frames leave the store alone', async () => {
  const t = await watch(tones.fifo);
  const { store } = t.context;
  await t.shows('█');
  expect(holdsOpen(tones.fifo)).toBe(true);
  await t.press('1');
  expect(holdsOpen(tones.fifo)).toBe(false);
  await t.press('6');
  const before = store.getState();
  await t.shows('█');
  expect(store.getState()).toBe(before);
  await t.other('pause 1');
  expect(holdsOpen(tones.fifo)).toBe(false);
  await t.press(':visualiser<Enter>');
  expect(t.footer()).toContain('The visualiser reads /');
});

test('a tall Playing screen has a waveform and a spectrum, in ASCII where need be', async () => {
  const t = await watch(tones.fifo, {
    columns: 120,
    rows: 40,
    env: { LANG: 'C' },
    settings: { layouts: {} },
  });
  await t.shows(/^ *[.':][.': ]+ {3}.*# #/m);
  expect(t.screen()).not.toMatch(/[^\0-\x7f]|\?\?/);
});

test('a missing source gives its reason in the pane', async () => {
  const t = await watch('/nowhere/mpd.fifo');
  await t.shows('/nowhere/mpd.fifo does not exist');
});

test('without a source :visualiser shows what to write, and --lean never reads', async () => {
  const t = await watch(undefined);
  await t.press(':visualiser<Enter>');
  expect(t.screen()).toMatch(
    /audio_output \{[\s\S]*"fifo"[\s\S]*\[visualiser\]\s+source = "\/tmp\/mpd.fifo"/,
  );
  const lean = await watch(tones.fifo, { settings: { lean: true } });
  await lean.press(':visualiser<Enter>');
  expect(lean.footer()).toContain('off under --lean');
  expect(lean.screen()).not.toContain('▁');
});

test.each([
  ['source = "mpd.fifo"', "a fifo's full path"],
  ['source = "udp://localhost"', 'needs a port'],
  ['format = "44100:12:2"', 'RATE:BITS:CHANNELS'],
  ['delay = 200', 'seconds from 0 to 5'],
])('the setting %s is refused', async (line, reason) => {
  const path = join(temporaryFolder(), 'config.toml');
  writeFileSync(path, `[visualiser]\n${line}`);
  expect((await readConfig(path, {})).problems).toEqual([expect.stringContaining(reason)]);
});
