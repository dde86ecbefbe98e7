import type { Done } from '../../../model/write-result.ts';
import { UsageError } from '../../../system/usage-error.ts';
import type { Command } from '../../command.ts';
import { withSelectedSongs } from '../../targets.ts';

/** The line with a letter in place of each quoted or escaped part. A `$` that the shell would expand stays. */
function syntaxOf(line: string): string {
  return line.replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"/gs, (part) =>
    part.startsWith('"') ? part.replace(/\\.|"/gs, 'x') : 'x',
  );
}

/** What `sh -c` is given. The songs are its arguments, so no name is ever read as shell syntax. */
export function scriptFor(line: string): string {
  const syntax = syntaxOf(line).trimEnd();
  if (/\$\{?[@*1-9]/.test(syntax)) return line;
  // After one of these, the first song would be run as a program, or written over.
  const end = /[;&|<>(\\]$/.exec(syntax)?.[0];
  if (end) throw new UsageError(`The songs cannot follow "${end}"; write "$@" where they belong`);
  return `${line} "$@"`;
}

export const runningCommands: Command[] = [
  {
    name: 'run',
    description: "Run a program with the songs' files as arguments",
    topic: 'Songs',
    args: [{ name: 'SHELL-LINE', takes: 'rest', check: scriptFor }],
    // It takes no turn, or a program that calls `tacet remote` would wait for its own end.
    needs: ['selection'],
    run(context, [line = '']): Done {
      const script = scriptFor(line);
      return withSelectedSongs(context, async (songs) =>
        (await import('./run-program.ts')).runProgram(context, { line, script }, songs),
      );
    },
  },
];
