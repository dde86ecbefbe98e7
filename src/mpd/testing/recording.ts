import { converted, otherForm } from './command-lists.ts';
import { changesIn, type Exchange } from './exchange-file.ts';
import { keyOf, nameOf } from './requests.ts';

export interface Answer {
  readonly exchange: Exchange;
  /** The subsystems of each idle reply that came after it, before the next request. */
  readonly changes: string[][];
}

/** The replies to each request, in the order in which they came. */
export class Recording {
  readonly #answers = new Map<string, Answer[]>();

  /** Replaces the replies that earlier calls gave for the same requests. */
  add(exchanges: readonly Exchange[]): void {
    const added = new Map<string, Answer[]>();
    let last: Answer | undefined;
    for (const exchange of exchanges) {
      const changed = changesIn(exchange);
      if (changed.length > 0) {
        last?.changes.push(changed);
        continue;
      }
      const key = keyOf(exchange.request);
      last = { exchange, changes: [] };
      added.get(key)?.push(last) ?? added.set(key, [last]);
    }
    for (const [key, answers] of added) this.#answers.set(key, answers);
  }

  /** The names of the commands that have a recording. */
  get commands(): string[] {
    const requests = [...this.#answers.values()].map(([first]) => first?.exchange.request ?? '');
    const names = requests.flatMap((request) => request.split('\n').map(nameOf));
    return names.filter((name) => name && !name.startsWith('command_list_'));
  }

  has(request: string): boolean {
    return this.#answers.has(keyOf(request));
  }

  /** The next reply to a request. The last one repeats, but its idle changes are given only once. */
  take(request: string): Answer | undefined {
    const other = otherForm(request);
    if (other === undefined || this.has(request)) return this.#next(request);
    const answer = this.#next(other);
    if (!answer) return undefined;
    return { ...answer, exchange: { ...answer.exchange, reply: converted(request, answer.exchange.reply) } };
  }

  #next(request: string): Answer | undefined {
    const answers = this.#answers.get(keyOf(request)) ?? [];
    const answer = answers.shift();
    if (answer && answers.length === 0) answers.push({ ...answer, changes: [] });
    return answer;
  }
}
