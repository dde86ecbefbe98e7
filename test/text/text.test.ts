import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { clean } from '../../src/text/clean.ts';
import { cut, fit, wrap } from '../../src/text/fit.ts';
import { fold } from '../../src/text/fold.ts';
import { clock, roughDuration } from '../../src/text/time.ts';
import { cellWidth, graphemes } from '../../src/text/width.ts';

const SEEDED = { seed: 1, numRuns: 300 };
const awkwardText = fc.string({
  unit: fc.constantFrom('a', 'b', ' ', 'ж', '夜', 'ツ', '👩‍🎤', 'e\u0301', '🇸🇪', '❤️', '━'),
  maxLength: 20,
});

describe('width', () => {
  afterEach(() => vi.unstubAllGlobals());

  test.each([
    ['', 0],
    ['Björk', 5],
    ['Кино', 4],
    ['▶①▌━·—…★❚', 9],
    ['夜のフェリー ツ', 15],
    ['👩‍🎤 Live', 7],
    ['e\u0301', 1],
    ['🇸🇪👍🏽❤️1️⃣', 8],
    ['한'.normalize('NFD'), 2],
    ['a\u200bb', 2],
  ])('%j takes %i cells', (text, width) => expect(cellWidth(text)).toBe(width));

  test('clusters stay whole', () => {
    expect(graphemes('a👩‍🎤e\u0301夜')).toEqual(['a', '👩‍🎤', 'e\u0301', '夜']);
  });

  test('the segmenter is loaded only for real clusters', async () => {
    const created = vi.fn();
    class Segmenter extends Intl.Segmenter {
      constructor() {
        super();
        created();
      }
    }
    vi.stubGlobal('Intl', { Segmenter });
    vi.resetModules();
    const fresh = await import('../../src/text/width.ts');
    fresh.graphemes('Björk Кино 夜のフェリー ▶①▌━·—…★❚ 🎵');
    expect(created).not.toHaveBeenCalled();
    fresh.graphemes('e\u0301');
    expect(created).toHaveBeenCalledOnce();
  });
});

describe('fitting', () => {
  test('cut text ends in an ellipsis and splits no character', () => {
    expect([0, 1, 2, 3, 4, 6].map((width) => cut('夜のフ', width))).toEqual([
      '',
      '…',
      '…',
      '夜…',
      '夜…',
      '夜のフ',
    ]);
    expect(cut('👩‍🎤 Live', 3)).toBe('👩‍🎤…');
  });

  test('padding goes on the side away from the alignment', () => {
    expect([fit('ab', 4), fit('ab', 4, 'right'), fit('ab', -1)]).toEqual(['ab  ', '  ab', '']);
  });

  test('fitted text is exactly as wide as asked', () => {
    fc.assert(
      fc.property(awkwardText, fc.nat(30), (text, width) => cellWidth(fit(text, width)) === width),
      SEEDED,
    );
  });

  test('text wraps at spaces, at line breaks and inside overlong words', () => {
    expect(wrap('one two three\n\n  abc\nabcdefghi', 7)).toEqual([
      'one two',
      'three',
      '',
      '  abc',
      'abcdefg',
      'hi',
    ]);
  });

  test('wrapping loses nothing but spaces and never spills', () => {
    fc.assert(
      fc.property(awkwardText, fc.integer({ min: 2, max: 12 }), (text, width) => {
        const lines = wrap(text, width);
        expect(Math.max(...lines.map(cellWidth))).toBeLessThanOrEqual(width);
        expect(lines.join('').replaceAll(' ', '')).toBe(text.replaceAll(' ', ''));
      }),
      SEEDED,
    );
  });
});

describe('cleaning', () => {
  test.each([
    ['\x1b[2J', '␛[2J'],
    ['\x1b]52;c;eA==\x07', '␛]52;c;eA==␇'],
    ['a\u202eb\x9bc', 'a�b�c'],
    ['a\nb\tc\u2028d', 'a b c d'],
    ['\ufeff👩‍🎤 Björk\u200e', '👩‍🎤 Björk'],
  ])('%j is shown as %j', (text, shown) => expect(clean(text)).toBe(shown));

  test('no control character survives', () => {
    const everything = String.fromCharCode(...Array(0x2100).keys());
    expect(clean(everything)).not.toMatch(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/u);
  });
});

test.each([
  ['Björk', 'bjork'],
  ['Björk'.normalize('NFD'), 'bjork'],
  ['Ø ß Æ Ł Đ İ', 'o ss ae l d i'],
  ['ΟΔΟΣ Ёлка', 'οδοσ елка'],
  ['It’s ＡＢ', "it's ab"],
  ['ガ한', 'ガ한'],
])('%j folds to %j', (text, folded) => expect(fold(text)).toBe(folded));

test.each([
  [Number.NaN, '0:00', '0 s'],
  [-3, '0:00', '0 s'],
  [59.9, '0:59', '59 s'],
  [259, '4:19', '4 min'],
  [3723, '1:02:03', '1 h 02 min'],
  [187_200, '52:00:00', '2 d 4 h'],
])('%d seconds read as %s and roughly as %s', (seconds, exact, rough) => {
  expect([clock(seconds), roughDuration(seconds)]).toEqual([exact, rough]);
});
