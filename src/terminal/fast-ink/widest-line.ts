import measureText from './measure-text.ts';

/** Stands in for `widest-line`, which Ink calls on every text in every frame. */
export default function widestLine(text: string): number {
  return measureText(text).width;
}
