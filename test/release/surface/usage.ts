/**
 * The calls that a usage line allows: `single [on|off]` gives `single`, `single ARG`, `single on` and `single off`.
 * So renaming a placeholder loses nothing, while requiring an argument or dropping a word does.
 */
export function callsOf(usage: string) {
  const [name, ...args] = usage.replaceAll('...', '…').replaceAll('[+-]', '').split(' ');
  const upTo = (count: number) => name + ' ARG'.repeat(count);
  return [
    ...args.flatMap((arg, index) => [
      ...(arg.startsWith('[') ? [upTo(index)] : []),
      ...(arg.includes('…') ? [`${upTo(index + 1)}…`] : []),
      ...(arg.match(/[a-z][a-z-]*/g) ?? []).map((word) => `${upTo(index)} ${word}`),
    ]),
    upTo(args.length),
  ];
}

/** Likewise for `--local [DIR]` or `--host <HOST>`. */
export function flagForms(usage: string) {
  return callsOf(usage.replace(/ \[.*/, ' [VALUE]').replace(/ <.*/, ' VALUE'));
}
