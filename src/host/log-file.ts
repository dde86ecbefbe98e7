import { appendFileSync, openSync } from 'node:fs';
import { clean } from '../text/clean.ts';

const MOST_BUFFERED = 1 << 16;

/** A logger that writes once per turn of the event loop, since one reply can have a million lines. */
export function openLog(path: string): (line: string) => void {
  let file: number;
  try {
    file = openSync(path, 'a', 0o600);
  } catch (error) {
    throw new Error(`Cannot open the log: ${(error as Error).message}`);
  }
  let buffered = '';
  let time = '';
  const flush = (): void => {
    try {
      if (buffered) appendFileSync(file, buffered);
    } catch {
      // A full disk costs the log, not the music.
    }
    buffered = '';
  };
  process.on('exit', flush);
  return (line) => {
    if (buffered === '') {
      time = new Date().toISOString();
      setImmediate(flush);
    }
    buffered += `${time} ${clean(line)}\n`;
    if (buffered.length > MOST_BUFFERED) flush();
  };
}
