// What the writing in each legacy encoding looks like. Costs are in bits: each one halves the likelihood.

export interface Candidate {
  readonly encoding: string;
  /** How much rarer its files are than Western ones. */
  readonly rarity: number;
  readonly script: 'latin' | 'alphabet' | 'east-asian';
  /** For each language, its letters above ASCII in lower case, the commonest first. */
  readonly languages?: readonly string[];
  /** The codes of its everyday characters, as first, last and the cost of one. */
  readonly everyday?: readonly (readonly [number, number, number])[];
}

const WEST = [
  'éèàêçôîùâûëïœ',
  'üäöß',
  'ëïéèöó',
  'óáíéñúü',
  'ãçáéíóêõúàâô',
  'àèùòìé',
  'äåöé',
  'åøæé',
  'ðáíþóæúöéý',
  'äõüöšž',
  'óéàíèçòúïü',
];
const CENTRAL = ['łęąóżśćńź', 'íáéěřýčžšůúňťďó', 'áíéýčžšúľťóôňäďĺŕ', 'áéóöíőüúű', 'čšžćđ', 'ăîţşâ'];
const CYRILLIC = [
  'оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ',
  'оаниівтерсклудмпязьбгчйхцжюшєїщфґ',
  'аеоинтрсвлкдпмзяъубгчцжйшщхфюь',
  'аиоенрстјвудкмплзгбшчцћњжљхђфџ',
];
const GREEK = ['αοετινσρηπκμυλςάίέόωδγήχύθφώβξζψϊΐ'];

/** In a tie the earlier wins. */
export const CANDIDATES: readonly Candidate[] = [
  { encoding: 'windows-1252', rarity: 0, script: 'latin', languages: WEST },
  { encoding: 'windows-1250', rarity: 4, script: 'latin', languages: CENTRAL },
  { encoding: 'iso-8859-2', rarity: 6, script: 'latin', languages: CENTRAL },
  { encoding: 'windows-1254', rarity: 5, script: 'latin', languages: ['ıüşçğöİâî'] },
  { encoding: 'windows-1257', rarity: 8, script: 'latin', languages: ['šėųžįąūčę', 'āēīšūņļžķģč'] },
  { encoding: 'windows-1251', rarity: 3, script: 'alphabet', languages: CYRILLIC },
  { encoding: 'koi8-r', rarity: 6, script: 'alphabet', languages: CYRILLIC },
  { encoding: 'ibm866', rarity: 7, script: 'alphabet', languages: CYRILLIC },
  { encoding: 'windows-1253', rarity: 6, script: 'alphabet', languages: GREEK },
  { encoding: 'iso-8859-7', rarity: 7, script: 'alphabet', languages: GREEK },
  { encoding: 'windows-1255', rarity: 7, script: 'alphabet', languages: ['יוהלתאמרבשנעדקחםכפסןגטצזךףץ'] },
  {
    encoding: 'windows-1256',
    rarity: 7,
    script: 'alphabet',
    languages: ['اليمنورتبةدعهفكسقأحجصخشطىإزذضغثءئظآؤ،؟'],
  },
  {
    encoding: 'windows-874',
    rarity: 8,
    script: 'alphabet',
    languages: ['านร่อกเมงั้ยีลวดทิสตะบคปหแไจพขใชู็ุืโำถ์ผึซธษศณญภฟฉฝๆฐฤฮ๊๋'],
  },
  {
    encoding: 'gbk',
    rarity: 3,
    script: 'east-asian',
    everyday: [
      [0xa1a1, 0xa1bf, 8],
      [0xa3a1, 0xa3bf, 8],
      [0xb0a1, 0xd7f9, 11],
    ],
  },
  {
    encoding: 'big5',
    rarity: 4,
    script: 'east-asian',
    everyday: [
      [0xa140, 0xa17e, 8],
      [0xa440, 0xa9fe, 10],
      [0xaa40, 0xc67e, 12],
    ],
  },
  {
    encoding: 'shift_jis',
    rarity: 3,
    script: 'east-asian',
    everyday: [
      [0x8140, 0x817a, 8],
      [0x824f, 0x829a, 10],
      [0x829f, 0x8396, 7],
      [0x889f, 0x9872, 11],
    ],
  },
  {
    encoding: 'euc-jp',
    rarity: 7,
    script: 'east-asian',
    everyday: [
      [0xa1a1, 0xa1db, 8],
      [0xa4a1, 0xa5f6, 7],
      [0xb0a1, 0xcfd3, 12],
    ],
  },
  {
    encoding: 'euc-kr',
    rarity: 4,
    script: 'east-asian',
    everyday: [
      [0xa1a1, 0xa1bf, 9],
      [0xb0a1, 0xc8fe, 9.5],
    ],
  },
];

const BROKEN = /[\ufffd\x80-\x9f\ue000-\uf8ff]/;
const PUNCTUATION = /[‘’‚“”„«»–—…´°©®™·•¡¿€£№ºª\xa0]/;
const LETTER = /[\p{L}\p{M}]/u;
const ASCII_LETTER = /[a-z]/i;
const CAPITAL = /\p{Lu}/u;
const SMALL = /\p{Ll}/u;
const COST = {
  broken: 40,
  stray: 16,
  foreign: 11,
  rareIdeograph: 19,
  punctuation: 6,
  oddNeighbour: 7,
  mixedLanguages: 1,
};

type SignCost = (sign: string, before: string, after: string) => number;

function symbolCost(sign: string, before: string, after: string): number {
  // `½` or `×` is at home among digits, but not in a word.
  if (!PUNCTUATION.test(sign))
    return LETTER.test(before + after) || before > '\x7f' || after > '\x7f' ? COST.stray : COST.punctuation;
  const splitsWord = LETTER.test(before) && LETTER.test(after) && !/[’´–—…·\xa0]/.test(sign);
  return COST.punctuation + (splitsWord ? COST.oddNeighbour : 0);
}

function letterCosts(letters: string, isLatin: boolean): SignCost {
  return (sign, before, after) => {
    const rank = Math.max(letters.indexOf(sign), letters.indexOf(sign.toLowerCase()));
    if (rank < 0 && (!LETTER.test(sign) || PUNCTUATION.test(sign))) return symbolCost(sign, before, after);
    const isOddCase = CAPITAL.test(sign) ? SMALL.test(before) : false;
    const capitals = CAPITAL.test(sign) && CAPITAL.test(before) ? 1.5 : 0;
    // Accents sit among plain letters; other alphabets keep to themselves.
    const oddNeighbours = isLatin
      ? Number(before > '\x7f' && LETTER.test(before)) * 0.6 + Number(!LETTER.test(before + after)) * 0.3
      : Number(ASCII_LETTER.test(before)) + Number(ASCII_LETTER.test(after));
    const own = rank < 0 ? COST.foreign : 3 + (5 * rank) / Math.max(letters.length, 20);
    return own + capitals + COST.oddNeighbour * (oddNeighbours + Number(isOddCase));
  };
}

const anyWesternCost = letterCosts([...new Set('éáíóäöüñçàåèøúãêß'.concat(...WEST))].join(''), true);

const everydayCosts = new Map<string, Map<string, number>>();

function everydayCharacters({ encoding, everyday = [] }: Candidate): Map<string, number> {
  const known = everydayCosts.get(encoding);
  if (known) return known;
  const costs = new Map<string, number>();
  for (const [first, last, cost] of everyday) {
    const lowest = /^(big5|shift_jis)$/.test(encoding) ? 0x40 : 0xa1;
    const bytes: number[] = [];
    for (let code = first; code <= last; code++)
      if ((code & 0xff) >= lowest) bytes.push(code >> 8, code & 0xff, 0x0a);
    for (const sign of new TextDecoder(encoding).decode(Uint8Array.from(bytes))) costs.set(sign, cost);
  }
  everydayCosts.set(encoding, costs);
  return costs;
}

function ideographCosts(candidate: Candidate): SignCost {
  const costs = everydayCharacters(candidate);
  return (sign, before, after) => {
    const touching = Number(ASCII_LETTER.test(before)) + Number(ASCII_LETTER.test(after));
    return (costs.get(sign) ?? COST.rareIdeograph) + (COST.oddNeighbour / 2) * touching;
  };
}

function total(text: string, costOf: SignCost): number {
  let bits = 0;
  for (const { 0: sign, index } of text.matchAll(/[^\0-\x7f]/g))
    bits += BROKEN.test(sign) ? COST.broken : costOf(sign, text[index - 1] ?? ' ', text[index + 1] ?? ' ');
  return bits;
}

/** How unlikely it is that someone wrote `text`, as read in the candidate's encoding. */
export function surprise(text: string, candidate: Candidate): number {
  const { script, languages = [], rarity } = candidate;
  const models =
    script === 'east-asian'
      ? [ideographCosts(candidate)]
      : languages.map((letters) => letterCosts(letters, script === 'latin'));
  // A Western collection has names in all of its languages at once.
  if (languages === WEST) models.push((...signs) => anyWesternCost(...signs) + COST.mixedLanguages);
  return rarity + Math.min(...models.map((costOf) => total(text, costOf)));
}
