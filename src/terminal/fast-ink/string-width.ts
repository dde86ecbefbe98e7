import { cellWidth } from '../../text/width.ts';
import { ESCAPES } from '../cells.ts';

/** Stands in for `string-width`, so that Ink and the screen measure alike. */
export default function stringWidth(text: string): number {
  return cellWidth(text.replace(ESCAPES, ''));
}
