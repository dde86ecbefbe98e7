import { UsageError } from '../../system/usage-error.ts';
import { parseQuery } from '../query.ts';
import { isBlank } from './terms.ts';

export function checkSmartName(name: string): void {
  if (name.trim() === '') throw new UsageError('A smart playlist needs a name');
  if (name !== name.trim() || /\p{Cc}/u.test(name))
    throw new UsageError(
      "A smart playlist's name cannot hold control characters, or start or end with a space",
    );
}

/** Stricter than a search, which takes an unknown field for text: here nobody is watching the results. */
export function checkSmartQuery(line: string): void {
  const query = parseQuery(line);
  if (isBlank(query)) throw new UsageError('There is nothing to search for');
  if (query.doubt)
    throw new UsageError(
      query.doubt.replace(/, and nothing matches.*/, '; to search for a colon, use quotes'),
    );
}
