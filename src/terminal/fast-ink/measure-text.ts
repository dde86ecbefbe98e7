import { memoize } from '../../system/memoize.ts';
import stringWidth from './string-width.ts';

/** Stands in for Ink's `measure-text.js`, whose cache only ever grows. */
export default memoize(256, (text) => {
  const lines = text === '' ? [] : text.split('\n');
  return {
    width: lines.reduce((widest, line) => Math.max(widest, stringWidth(line)), 0),
    height: lines.length,
  };
});
