import { PassThrough } from 'node:stream';
import { Box, Text } from 'ink';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mountInk } from '../../src/terminal/ink.ts';
import { openTerminal } from '../../src/terminal/terminal.ts';
import { createEmulator } from '../support/emulator.ts';

function open() {
  const stdin = Object.assign(new PassThrough(), { setRawMode: vi.fn() });
  const stdout = Object.assign(new PassThrough({ highWaterMark: 256 }), { columns: 20, rows: 4 });
  const emulator = createEmulator(20, 4);
  const writes = vi.spyOn(stdout, 'write');
  stdout.on('data', emulator.write);
  const terminal = openTerminal({ stdin, stdout });
  terminal.setMouse(true);
  onTestFinished(() => terminal.close());
  const shows = (text: string) => vi.waitFor(() => expect(emulator.text().trimEnd()).toBe(text), 10_000);
  return { stdin, stdout, emulator, terminal, writes, shows };
}

test('closing restores the screen and every mode, once', async () => {
  const { stdin, emulator, terminal, shows } = open();
  const modes = { ...emulator.xterm.modes };
  terminal.draw('hello');
  await shows('hello');
  expect(emulator.xterm.modes).toMatchObject({
    bracketedPasteMode: true,
    wraparoundMode: false,
    mouseTrackingMode: 'drag',
  });
  terminal.close();
  terminal.close();
  terminal.draw('too late');
  await shows('');
  expect(emulator.xterm.modes).toEqual(modes);
  expect(stdin.setRawMode.mock.calls).toEqual([[true], [false]]);
});

test('a frame is one write, and an equal frame none', () => {
  const { terminal, writes } = open();
  writes.mockClear();
  terminal.draw('a\nb');
  terminal.draw('a\nb');
  expect(writes).toHaveBeenCalledOnce();
});

test('frames are dropped while the reader is stalled, and the last is shown afterwards', async () => {
  const { stdout, terminal, writes, shows } = open();
  stdout.pause();
  for (let frame = 0; frame <= 5000; frame++) terminal.draw(`frame ${frame}`);
  expect(writes.mock.calls.length).toBeLessThan(500);
  stdout.resume();
  await shows('frame 5000');
});

test('the terminal comes back from a task that fails, with the latest frame and its keys', async () => {
  const { stdin, terminal, shows } = open();
  const listener = vi.fn();
  terminal.onInput(listener);
  terminal.draw('before');
  await shows('before');
  const task = terminal.handOver(async () => {
    terminal.draw('during');
    await shows('');
    expect(stdin.isPaused()).toBe(true);
    throw new Error('no editor');
  });
  await expect(task).rejects.toThrow('no editor');
  await shows('during');
  stdin.write('j');
  await vi.waitFor(() => expect(listener).toHaveBeenCalledWith([{ type: 'key', key: 'j', text: 'j' }]));
});

test('Ink draws one frame before each rerender returns', () => {
  const { terminal } = open();
  const draw = vi.spyOn(terminal, 'draw');
  const ink = mountInk(<Text>one</Text>, terminal);
  ink.rerender(<Text>two</Text>);
  ink.unmount();
  ink.rerender(<Text>three</Text>);
  expect(draw.mock.calls).toEqual([['one'], ['two']]);
});

test('Ink follows a resize', async () => {
  const { stdout, emulator, terminal, shows } = open();
  const ink = mountInk(
    <Box justifyContent="flex-end">
      <Text>end</Text>
    </Box>,
    terminal,
  );
  onTestFinished(ink.unmount);
  await shows('end'.padStart(20));
  emulator.resize(8, 4);
  stdout.columns = 8;
  stdout.emit('resize');
  await shows('end'.padStart(8));
});

test('what a component throws comes out of rerender', () => {
  const Broken = () => {
    throw new Error('bad row');
  };
  const ink = mountInk(<Text>fine</Text>, open().terminal);
  onTestFinished(ink.unmount);
  expect(() => ink.rerender(<Broken />)).toThrow('bad row');
});
