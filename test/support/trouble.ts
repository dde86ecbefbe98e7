import { stripVTControlCharacters } from 'node:util';
import { expect, vi } from 'vitest';
import * as errors from '../../src/backend/errors.ts';
import * as commandLine from '../../src/commands/command-line.ts';
import { cellWidth } from '../../src/text/width.ts';
import type { TestPlayer } from './player.ts';

const LEAKED_VALUE = /undefined|NaN|Infinity|\[object/;
const PROGRAMMING_ERRORS = [TypeError, RangeError, ReferenceError, SyntaxError];

/**
 * Collects what a user should never meet, in any frame or message. The player shows every thrown error as
 * a message, so a bug has to be told from a refusal by the error's class.
 */
export function watchForTrouble({ terminal, context }: TestPlayer) {
  const trouble: string[] = [];
  const judge = (problem: unknown) => {
    if (!(problem instanceof Error)) return;
    if (PROGRAMMING_ERRORS.some((kind) => problem.constructor === kind)) trouble.push(`${problem.stack}`);
  };
  const { explain } = errors;
  const explanations = vi.spyOn(errors, 'explain').mockImplementation((problem) => {
    judge(problem);
    return explain(problem);
  });
  context.store.subscribe(({ message }, before) => {
    if (message !== before.message && LEAKED_VALUE.test(message?.text ?? ''))
      trouble.push(`${message?.text}`);
  });

  const draw = terminal.draw.bind(terminal);
  terminal.draw = (frame) => {
    const { columns, rows } = terminal.size;
    const { size } = context.store.getState();
    const lines = stripVTControlCharacters(frame).split('\n');
    const isForThisSize = size.columns === columns && size.rows === rows;
    if (isForThisSize && lines.length !== rows) trouble.push(`${lines.length} lines at ${columns}×${rows}`);
    for (const line of lines) {
      if (isForThisSize && cellWidth(line) > columns) trouble.push(`Wider than ${columns}: ${line}`);
      if (LEAKED_VALUE.test(line) || /\p{Cc}/u.test(line)) trouble.push(`On screen: ${JSON.stringify(line)}`);
    }
    draw(frame);
  };

  return function expectNone(context: string) {
    explanations.mockClear();
    expect(trouble, context).toEqual([]);
  };
}

/**
 * Every command passes through `parseLine`, however it was typed, so nothing gets past this. `ownUrl` is that of
 * a server of the test, with the slash that ends its host.
 */
export function forbidLeavingTheTest(ownUrl: string) {
  const { parseLine } = commandLine;
  vi.spyOn(commandLine, 'parseLine').mockImplementation((table, line) => {
    const invocation = parseLine(table, line);
    const { name } = invocation.command;
    const leaves =
      line.replaceAll(` ${ownUrl}`, ' ').includes('://') ||
      name === 'edit' ||
      name === 'suspend' ||
      name === 'run' ||
      (name === 'import' && !/ ~\/\w+\.m3u$/.test(line));
    if (leaves) throw new Error('Not in this test');
    return invocation;
  });
}
