import { configFile, loadConfig } from '../app/settings/load-config.ts';
import type { Streams } from '../commands/command.ts';
import { exampleConfig } from '../config/example.ts';
import { UsageError } from '../system/usage-error.ts';
import { clean } from '../text/clean.ts';

export async function runConfigCommand(
  { env, options, printOne }: Streams,
  action: 'check' | 'example' | 'path',
  file: string | undefined,
): Promise<void> {
  if (file !== undefined && action !== 'check')
    throw new UsageError(`Unexpected "${file}"; only check takes a file`);
  if (action === 'example') return void process.stdout.write(exampleConfig());
  const config = file ?? options.config;
  const flags = typeof config === 'string' ? { config } : {};
  const path = configFile(flags, env);
  if (action === 'path') return printOne({ json: {}, text: path, exact: true });
  const { problems, text, notes = [] } = await loadConfig(flags, env);
  // Bare FILE:LINE is what editors can jump to.
  for (const problem of problems) process.stderr.write(`${clean(problem)}\n`);
  if (problems.length > 0) process.exitCode = 1;
  else {
    const verdict = text === undefined ? `There is no ${path}, so the defaults apply.` : `${path} is fine.`;
    await printOne({ json: {}, text: [verdict, ...notes] });
  }
}
