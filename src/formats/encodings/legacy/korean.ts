// Windows extends EUC-KR with the Hangul syllables that it lacks, in Unicode's order. Node knows only EUC-KR.

function decodeStandard(bytes: Uint8Array): string {
  return new TextDecoder('euc-kr').decode(bytes);
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** By their two bytes, as Latin-1. */
function addedSyllables(): Map<string, string> {
  const codes = range(0xb0, 0xc8).flatMap((lead) => range(0xa1, 0xfe).flatMap((trail) => [lead, trail]));
  const known = new Set(decodeStandard(Uint8Array.from(codes)));
  const pairs = range(0x81, 0xc6).flatMap((lead) =>
    [...range(0x41, 0x5a), ...range(0x61, 0x7a), ...range(0x81, lead < 0xa1 ? 0xfe : 0xa0)].map((trail) =>
      String.fromCharCode(lead, trail),
    ),
  );
  const syllables = [...String.fromCharCode(...range(0xac00, 0xd7a3))].filter((sign) => !known.has(sign));
  return new Map(syllables.map((sign, index) => [pairs[index] ?? '', sign]));
}

let added: Map<string, string> | undefined;

export function decodeKorean(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/((?:[\xa1-\xfe]{2})+)|[\x80-\xff][A-Za-z\x81-\xfe]?/g, (codes, usual?: string) => {
      if (usual) return decodeStandard(Buffer.from(codes, 'latin1'));
      added ??= addedSyllables();
      return added.get(codes) ?? '\ufffd';
    });
}
