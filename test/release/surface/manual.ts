import { captures, read } from '../built.ts';

export interface ManualEntry {
  name: string;
  usage: string;
  flags: string[];
  /** Those of `--format`. A subcommand that has some also takes `--json`. */
  fields: string[];
}

/** The subcommands in the built man page, which has in one file what would take a `--help` for each. */
export function manualEntries(): ManualEntry[] {
  const page = read('dist/man/tacet.1').replaceAll('\\-', '-');
  const fieldsIn = (text = '') => captures(text, /%(\w+)%/g);
  const song = fieldsIn(/^A song has .*/m.exec(page)?.[0]);
  const status = fieldsIn(/^The status has .*/m.exec(page)?.[0]);
  const section = /^\.SH COMMANDS$(.*?)^\.SH /ms.exec(page)?.[1] ?? '';
  return section
    .split(/^\\fB(?!-)/m)
    .slice(1)
    .map((entry) => {
      const usage = entry.slice(0, entry.indexOf('\\fR'));
      const fields = /^Fields: .*/m.exec(entry)?.[0] ?? '';
      return {
        name: usage.split(' ')[0],
        usage,
        flags: captures(entry, /^\\fB(-.*)\\fR$/gm),
        fields: [
          ...fieldsIn(fields),
          ...(fields.includes('the status') ? status : []),
          ...(fields.includes('a song') ? song : []),
        ],
      };
    });
}
