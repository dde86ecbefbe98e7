import { UsageError } from '../../system/usage-error.ts';
import { didYouMean } from '../../text/similar.ts';
import { PANE_NAMES, type PaneName } from './pane-kinds.ts';

/** Cells or a share of the parent, along its direction. */
export interface Extent {
  readonly amount: number;
  readonly isPercent: boolean;
}

/** A screen as a user writes it, before it is fitted to a window. */
export type Plan = { readonly extent?: Extent | undefined } & (
  | { readonly pane: PaneName }
  | { readonly direction: 'across' | 'down'; readonly parts: readonly Plan[] }
);

const TOKEN = /:[^\s|/()]*|[|/()]|[^\s|/():]+/g;
const DEEPEST = 12;

export function panesIn(plan: Plan): PaneName[] {
  return 'pane' in plan ? [plan.pane] : plan.parts.flatMap(panesIn);
}

export function toPaneName(word: string): PaneName {
  const name = PANE_NAMES.find((known) => known === word.toLowerCase());
  if (name) return name;
  throw new UsageError(
    `"${word}" is not a pane${didYouMean(word, PANE_NAMES) || `; there are ${PANE_NAMES.join(', ')}`}`,
  );
}

function toExtent(token: string): Extent {
  const [, digits, percent] = /^:(\d{1,3})(%?)$/.exec(token) ?? [];
  const [amount, isPercent] = [Number(digits), percent === '%'];
  if (amount > 0 && (!isPercent || amount < 100)) return { amount, isPercent };
  throw new UsageError(`"${token}" is not a size: write cells, as in :12, or a share from :1% to :99%`);
}

class Parser {
  readonly #tokens: string[];
  #at = 0;

  constructor(line: string) {
    this.#tokens = line.replace(/\s*:\s*/g, ':').match(TOKEN) ?? [];
  }

  whole(): Plan {
    const plan = this.#row(0);
    const extra = this.#tokens[this.#at];
    if (extra === ')') throw new UsageError('")" closes nothing');
    if (extra !== undefined) throw this.#gap(extra);
    return plan;
  }

  #gap(token: string): UsageError {
    return new UsageError(`"|" or "/" is missing before "${token}"`);
  }

  /** `/` binds more tightly than `|`. */
  #row(depth: number): Plan {
    return this.#joined('|', 'across', () => this.#joined('/', 'down', () => this.#sized(depth)));
  }

  #joined(sign: string, direction: 'across' | 'down', read: () => Plan): Plan {
    const parts = [read()];
    while (this.#tokens[this.#at] === sign) {
      this.#at++;
      parts.push(read());
    }
    const percent = parts.reduce((sum, { extent }) => sum + (extent?.isPercent ? extent.amount : 0), 0);
    if (percent > 100) throw new UsageError(`the shares around "${sign}" add up to ${percent}%`);
    return parts.length === 1 ? (parts[0] as Plan) : { direction, parts };
  }

  #sized(depth: number): Plan {
    const plan = this.#single(depth);
    const next = this.#tokens[this.#at];
    if (!next?.startsWith(':')) return plan;
    this.#at++;
    return { ...plan, extent: toExtent(next) };
  }

  #single(depth: number): Plan {
    const [before, token] = [this.#tokens[this.#at - 1], this.#tokens[this.#at++]];
    if (token === undefined || /^[|/):]/.test(token))
      throw new UsageError(
        `a pane is missing ${before ? `after "${before}"` : token ? `before "${token}"` : 'here'}`,
      );
    if (token !== '(') return { pane: toPaneName(token) };
    if (depth >= DEEPEST) throw new UsageError('it has too many "("');
    const inner = this.#row(depth + 1);
    const closing = this.#tokens[this.#at++];
    if (closing === undefined) throw new UsageError('"(" is not closed');
    if (closing !== ')') throw this.#gap(closing);
    return inner;
  }
}

/** Reads a line such as `queue | (cover / lyrics):30%`. Throws a `UsageError` that names the mistake. */
export function parsePlan(line: string): Plan {
  const plan = new Parser(line).whole();
  const panes = panesIn(plan);
  const twice = panes.find((pane, index) => panes.indexOf(pane) < index);
  if (twice) throw new UsageError(`"${twice}" is there twice`);
  return plan;
}
