import { explain } from '../backend/errors.ts';
import { clean } from '../text/clean.ts';

export function printProblem(problem: unknown): void {
  // The shell has no `:` line.
  const text = explain(problem)
    .replace('try :password', 'set MPD_HOST to PASSWORD@HOST')
    .replace(':give-up', '"tacet give-up"');
  process.stderr.write(`tacet: ${clean(text)}\n`);
}
