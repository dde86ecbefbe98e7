import { isolatedEnv } from '../../support/pty.ts';
import { captures, tacet } from '../built.ts';
import { manualEntries } from './manual.ts';
import { callsOf, flagForms } from './usage.ts';

/** Their first argument is a placeholder in the usage, so completion has to tell the words. */
const WITH_FIXED_WORDS = ['outputs', 'partitions', 'replay-gain', 'sort'];

export async function commandLineNames() {
  const env = isolatedEnv();
  const help = await tacet(env, '--help');
  const terms = captures(help, /^ {2}(\S.*?)(?: {2}|$)/gm);
  const flags = terms.filter((term) => term.startsWith('-')).flatMap((term) => term.split(', '));
  const words = WITH_FIXED_WORDS.map(async (name) =>
    captures(await tacet(env, '__complete', 'fish', name, ''), /^(.+)\t/gm).map((word) => `${name} ${word}`),
  );
  return [
    ...flags.flatMap(flagForms),
    ...terms.filter((term) => !term.startsWith('-')).flatMap(callsOf),
    ...(await Promise.all(words)).flat(),
    ...manualEntries().flatMap(({ name, flags, fields }) =>
      [...flags, ...(fields.length > 0 ? ['--json', '--format <FORMAT>'] : [])]
        .flatMap(flagForms)
        .map((flag) => `${name} ${flag}`),
    ),
  ].map((call) => `tacet ${call}`);
}
