import { UsageError } from '../system/usage-error.ts';
import { hasTerminal, openPlayer } from './open-player.ts';
import { printProblem } from './problem.ts';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // Whoever reads our output has seen enough.
  if (error.code === 'EPIPE') process.exit(0);
  printProblem(`Cannot write the output: ${error.message}`);
  process.exit(1);
});
// With nobody to read the errors, the exit status still tells of them.
process.stderr.on('error', () => undefined);

async function main(args: readonly string[]): Promise<void> {
  // The player's first screen does not wait for an argument parser.
  if (args.length === 0 && hasTerminal()) return openPlayer({});
  return (await import('./program.ts')).runProgram(args);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  printProblem(error);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
