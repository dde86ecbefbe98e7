// A small program on the terminal layer, for the tests that need a bundle or a real pty.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Text } from 'ink';
import { guardExit, signalStatus } from '../../src/terminal/exit.ts';
import { mountInk } from '../../src/terminal/ink.ts';
import { openTerminal } from '../../src/terminal/terminal.ts';

function Broken(): never {
  throw new Error('bad row');
}

function interact(notes: string) {
  const terminal = openTerminal({ stdin: process.stdin, stdout: process.stdout });
  guardExit(terminal, (signal) => {
    writeFileSync(`${notes}/signal`, signal);
    process.exit(signalStatus(signal));
  });
  writeFileSync(`${notes}/pid`, String(process.pid));
  process.on('exit', () => writeFileSync(`${notes}/exited`, ''));
  const status = (word: string) => <Text>{`${word} ${terminal.size.columns}x${terminal.size.rows}`}</Text>;
  const ink = mountInk(status('ready'), terminal);
  terminal.onResize(() => ink.rerender(status('resized')));

  const actions: Record<string, () => unknown> = {
    q: () => process.exit(0),
    j: () => ink.rerender(status('typed')),
    b: () => ink.rerender(<Broken />),
    r: () => Promise.reject(new Error('bad promise')),
    'ctrl-z': () => terminal.suspend(),
    e: async () => {
      const script = 'echo editing; read line; exit $line';
      const [code, signal] = await terminal.handOver(() =>
        once(spawn('sh', ['-c', script], { stdio: 'inherit' }), 'exit'),
      );
      ink.rerender(status(`editor ${code ?? signal}`));
    },
    f: () => {
      for (let frame = 0; frame < 2000; frame++) terminal.draw(`${'ab'[frame % 2]?.repeat(80)}\n`.repeat(24));
      ink.rerender(status('flooded'));
      writeFileSync(`${notes}/flooded`, '');
    },
  };
  terminal.onInput((events) => {
    for (const event of events) if (event.type === 'key') actions[event.key]?.();
  });
}

const [, , argument = ''] = process.argv;
if (argument === 'layouts') {
  import('./layouts.tsx').then(({ renderLayouts }) => console.log(JSON.stringify(renderLayouts())));
} else interact(argument);
