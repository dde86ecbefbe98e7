import { memoize } from '../../system/memoize.ts';

interface Lazy<Options> {
  default(text: string, width: number, options: Options): string;
}

// wrap-ansi and cli-truncate load slowly and are rarely needed, as rows come already cut. In a bundle,
// `require` defers loading them.
const wrapByKey = memoize(64, (key) => {
  const [mode = '', columns = ''] = key.split(' ', 2);
  const text = key.slice(mode.length + columns.length + 2);
  if (mode === 'wrap') {
    const wrapAnsi: Lazy<{ trim: boolean; hard: boolean }> = require('wrap-ansi');
    return wrapAnsi.default(text, Number(columns), { trim: false, hard: true });
  }
  if (!mode.startsWith('truncate')) return text;
  const truncate: Lazy<{ position: string }> = require('cli-truncate');
  return truncate.default(text, Number(columns), { position: mode.split('-')[1] ?? 'end' });
});

/** Stands in for Ink's `wrap-text.js`, whose cache only ever grows. */
export default function wrapText(text: string, width: number, mode: string): string {
  return wrapByKey(`${mode} ${width} ${text}`);
}
