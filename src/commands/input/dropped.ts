import { AUDIO_FILE, PLAYLIST_FILE } from '../../model/track.ts';
import { expandHome } from '../../system/paths.ts';

const ROOTED = /^(\/.|~\/|file:\/|[a-z][a-z0-9+.-]*:\/\/\S|[a-z]:[/\\])/i;
/** A word as terminals write a dropped file: in single quotes, in double quotes, or with backslashes. */
const WORD = /(?:'[^']*'|\\'|"'")+(?=\s|$)|"(?:\\.|[^"\\])*"(?=\s|$)|(?:\\.|\S)+/g;
const MOST_CHARACTERS = 100_000;

function unquoted(word: string): string {
  if (/^'.*'$/.test(word))
    return word.replace(/'([^']*)'|\\'|"'"/g, (_, inside: string | undefined) => inside ?? "'");
  if (/^".*"$/.test(word)) return word.slice(1, -1).replace(/\\(["\\$`])/g, '$1');
  return /^[a-z]:\\/i.test(word) ? word : word.replace(/\\(.)/g, '$1');
}

function asPath(name: string, env: NodeJS.ProcessEnv): string {
  if (!/^file:/i.test(name)) return expandHome(name, env);
  const path = name.replace(/^file:(\/\/[^/]*)?/i, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

function namesIn(line: string): string[] | undefined {
  const words = (line.match(WORD) ?? []).map(unquoted);
  if (words.every((word) => ROOTED.test(word))) return words;
  // A path that was copied, and not dropped, has its spaces as they are.
  const isPath = ROOTED.test(line)
    ? !line.includes('://')
    : AUDIO_FILE.test(line) || PLAYLIST_FILE.test(line);
  return isPath || /^file:/i.test(line) ? [line] : undefined;
}

/** The paths and URLs that a paste consists of; none if there is other text in it. */
export function droppedNames(text: string, env: NodeJS.ProcessEnv): string[] {
  if (text.length > MOST_CHARACTERS) return [];
  const lines = text.split('\n').map((line) => namesIn(line.trim()));
  const names = lines.flatMap((found) => found ?? []).map((name) => asPath(name, env));
  return lines.includes(undefined) || names.some((name) => /\p{Cc}/u.test(name)) ? [] : names;
}
