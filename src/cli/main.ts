import { clean } from '../text/clean.ts';
import { runProgram } from './program.ts';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // Whoever reads our output has seen enough.
  if (error.code === 'EPIPE') process.exit(0);
});

runProgram(process.argv.slice(2)).catch((error: unknown) => {
  process.stderr.write(`tacet: ${clean(error instanceof Error ? error.message : String(error))}\n`);
  process.exitCode = 1;
});
