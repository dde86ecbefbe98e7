import fc from 'fast-check';
import { type Command, takesAddress } from '../../src/commands/command.ts';
import { bindingsOn, type Keymap } from '../../src/commands/input/keymap.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { SCREENS } from '../../src/model/layout/screens.ts';
import { keyBytes } from '../support/player.ts';
import { errands } from './errands.ts';
import { address, pick, query, sometimes, text, typed, upTo, words } from './words.ts';
import { LAYOUTS } from './world.ts';

const lineOf = (commands: readonly Command[]) =>
  fc
    .tuple(
      pick(...commands),
      fc.array(words, { minLength: 2, maxLength: 2 }),
      upTo(2),
      pick('', '\t', '\t\t'),
    )
    .map(([{ name, args = [] }, values, given, tabs]) =>
      [name, ...values.slice(0, Math.min(given, args.length))].join(' ').concat(tabs && ` ${tabs}`),
    );
const commandLine = fc.oneof(
  sometimes(5, text`:${lineOf(COMMANDS)}\r`),
  sometimes(3, text`:${address} ${lineOf(COMMANDS.filter(takesAddress))}\r`),
  // Its rows light up while it is typed.
  sometimes(1, text`:${address}${pick('', '\r', '\x7f', '\t')}`),
);
const namedKey = pick(
  ...'Enter Enter Enter Tab S-Tab BS Up Down Down Left Right Right PgUp PgDn C-a C-d C-e C-k C-l C-r C-u C-v C-w C-y'
    .split(' ')
    .map((name) => keyBytes(`<${name}>`)),
  ...['[H', '[F', '[3~', '[11~', '[98;3u', '[100;3u', '[27u'].map((rest) => `\x1b${rest}`),
  ' ',
);
const mouse = fc
  .tuple(pick(0, 0, 0, 2, 32, 64, 65), upTo(90), upTo(26), pick(1, 2))
  .map(([button, x, y, times]) =>
    `\x1b[<${button};${x + 1};${y + 1}M\x1b[<${button};${x + 1};${y + 1}m`.repeat(times),
  );
const paste = fc.array(fc.oneof(words, pick('\n', '\r\nclear\n', '\t', '\x1b[2J', 'A.flac\nB.flac')), {
  minLength: 1,
  maxLength: 4,
});
const outsideEdit = fc
  .tuple(upTo(12), upTo(12))
  .chain(([a, b]) =>
    pick(
      ...[
        `delete ${a}`,
        `delete ${a}:${a + b}`,
        `move ${a} ${b}`,
        `swap ${a} ${b}`,
        `prio ${b} ${a}`,
        `play ${a}`,
      ],
      ...[
        'clear',
        'add wide',
        'add ""',
        'add ""',
        'stop',
        'next',
        `random ${a % 2}`,
        `consume ${a % 2}`,
        'update',
      ],
      ...['rm mix', 'save mix', 'rename mix other', `playlistdelete mix ${a % 3}`, 'playlistadd mix wide'],
      ...['toggleoutput 0', 'toggleoutput 1', 'unmount nas', `seekcur ${a * b}`, 'pause'],
      ...['rating', 'playCount', 'lastPlayed', 'elapsed'].map(
        (name) => `sticker set song ${a % 2 ? 'A' : 'B'}.flac ${name} ${b % 4 ? a * b : 'many'}`,
      ),
    ),
  );

/** What another tacet says on their channel, or a client that only poses as one. */
const order = fc
  .record({
    name: pick('sleep', 'stop-after', 'endless', 'constructor'),
    value: pick<unknown>(
      ...[null, 0, 900, 1e15, -1, 'soon', [], { id: 3, file: 'A.flac' }, { id: {}, file: 7 }],
      ...[
        { unit: 'albums', source: 'loved' },
        { unit: 'songs', source: '(' },
        { unit: 'songs', source: '' },
      ],
    ),
    at: pick<unknown>(1, 9e15, 'now'),
    isNew: fc.boolean(),
  })
  .map((message) => JSON.stringify(message));
const message = fc
  .oneof(sometimes(3, order), sometimes(1, pick('null', '{', '{"asks":true}', 'awake? tacet:nobody')))
  .map((said) => `sendmessage tacet:orders ${JSON.stringify(said)}`);

export type Step =
  | { bytes: string }
  | { errand: string }
  | { outside: string }
  | { size: [number, number] }
  | { layouts: number };

export function bursts(keymap: Keymap, web: string): fc.Arbitrary<Step[]> {
  const bound = SCREENS.flatMap((screen) => [...bindingsOn(keymap, screen).keys()])
    .filter((sequence) => /^\S( \S)*$/u.test(sequence))
    .map((sequence) => sequence.replaceAll(' ', ''));
  const bytes = fc.oneof(
    sometimes(22, pick(...bound)),
    sometimes(6, namedKey),
    sometimes(7, commandLine),
    sometimes(keymap.vim ? 4 : 0, text`${pick('2', '3', '12', '0', '999999999999')}${pick(...bound)}`),
    sometimes(2, fc.oneof(typed, query)),
    sometimes(2, mouse),
    sometimes(
      1,
      paste.map((parts) => `\x1b[200~${parts.join('')}\x1b[201~`),
    ),
  );
  const size = fc.oneof(
    pick<[number, number]>([80, 24], [110, 14], [150, 30]),
    fc.tuple(pick(2, 9, 20, 41, 63), pick(1, 2, 4, 7, 12)),
  );
  return fc.array(
    fc.oneof(
      sometimes(52, fc.record({ bytes })),
      sometimes(8, fc.record({ errand: errands(web) })),
      sometimes(4, fc.record({ outside: outsideEdit })),
      sometimes(1, fc.record({ outside: message })),
      sometimes(1, fc.record({ layouts: upTo(LAYOUTS.length - 1) })),
      sometimes(2, fc.record({ size })),
    ),
    { minLength: 20, maxLength: 60 },
  );
}
