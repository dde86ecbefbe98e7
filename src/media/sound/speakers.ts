import { createReadStream, statSync, watch } from 'node:fs';
import { text } from 'node:stream/consumers';

/**
 * MPD tells clients of a failure only when every output fails, which the visualiser's fifo never does. So this
 * follows its log for that of the speakers. Returns a function that stops it.
 */
export function watchSpeakers(logFile: string, onFailure: (words: string) => void): () => void {
  let known = statSync(logFile).size;
  const readNews = async (): Promise<void> => {
    const [start, { size }] = [known, statSync(logFile)];
    known = size;
    if (size <= start) return;
    const news = await text(createReadStream(logFile, { start, end: size - 1 }));
    const words = /Failed to (open|play on|enable(?: output)?) "Speakers".*/.exec(news)?.[0];
    if (words) onFailure(words);
  };
  // A log that has gone has nothing more to tell.
  const watcher = watch(logFile, { persistent: false }, () => readNews().catch(() => watcher.close()));
  watcher.on('error', () => watcher.close());
  return () => watcher.close();
}
