import fc from 'fast-check';
import { PANE_NAMES } from '../../src/model/layout/pane-kinds.ts';

/** Esc, in the form that needs no wait. */
export const ESC = '\x1b[27u';

export const pick = fc.constantFrom;
export const upTo = (max: number) => fc.nat(max);
export const sometimes = <T>(weight: number, arbitrary: fc.Arbitrary<T>) => ({ weight, arbitrary });

/** A template whose gaps are filled at random. */
export function text(parts: TemplateStringsArray, ...gaps: (string | fc.Arbitrary<string>)[]) {
  return fc
    .tuple(...gaps.map((gap) => (typeof gap === 'string' ? fc.constant(gap) : gap)))
    .map((values) => String.raw({ raw: parts }, ...values));
}

export const words = pick(
  ...`0 1 2 3 7 -1 +5 1.5 255 99999999999999999999 1e9 0x10 1:30 50% 200% +1:99 30m on off once above albums songs
  artist -title track year recent name path toggle move create switch delete default Silence mix wide hostile
  A.flac ~/list.m3u bjork artist: year:1990- rating:4+ ( (artist " \\ ' .. * % {undo} __proto__ constructor
  夜の 👩‍🎤 e\u0301 \u202e ж`.split(/\s+/),
  "it's late",
  'live/"encore" 1\\2.flac',
  'long '.repeat(70),
);
export const typed = fc.array(words, { minLength: 1, maxLength: 2 }).map((parts) => parts.join(' '));

const term = fc.oneof(
  sometimes(
    3,
    pick(...'a e artist album -wide artist:1|marsh time:-9m rating:0 plays:0 -played:7d'.split(' ')),
  ),
  sometimes(
    2,
    pick(
      ...`plays:1+ skips:0-2 played:1h added:7d added:2024-05 time:3 year:1990s file:nas genre: sort:random
      sort:-plays,title sort:played sort: limit:3 limit:0 | - "night plays:9-1 added:9999y time:1e9`.split(
        /\s+/,
      ),
      '"night ferry"',
      '(title == "A")',
    ),
  ),
  sometimes(1, words),
);
export const query = fc.array(term, { minLength: 1, maxLength: 2 }).map((terms) => terms.join(' '));

const place = pick(...'1 1 2 3 5 . . $ $ +2 -1 $-2 .+ 0 99 12345678901'.split(' '));
const matching = text`${pick('g', 'v')}/${query}/`;
export const address = fc.oneof(
  place,
  text`${place},${place}`,
  pick('%', '1,3', '.,$'),
  matching,
  text`1,$${matching}`,
);

const pane = text`${pick(...PANE_NAMES)}${pick('', '', '', ':1', ':30', ':90%', ':0')}`;
export const plan = fc.oneof(
  pane,
  text`${pane} ${pick('|', '/')} ${pane}`,
  text`(${pane} | ${pane}) / ${pane}`,
);
