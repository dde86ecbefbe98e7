import { ESCAPES } from '../cells.ts';

const MORE_THAN_STYLES = /\x1b(?!\[[\d:;]*m)|[\0-\t\v-\x1a\x1c-\x1f\x7f-\x9f]/;

/** Stands in for Ink's `sanitize-ansi.js`, which tokenizes every styled text in every frame. */
export default function sanitizeAnsi(text: string): string {
  if (!MORE_THAN_STYLES.test(text)) return text;
  return text.replace(ESCAPES, (sequence, style?: string) => (style === undefined ? '' : sequence));
}
