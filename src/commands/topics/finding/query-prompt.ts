import { explain } from '../../../backend/errors.ts';
import type { Stickers } from '../../../model/query/fields.ts';
import { stickersNamed } from '../../../model/query/terms.ts';
import { parseListQuery } from '../../../model/query.ts';
import type { Done } from '../../../model/write-result.ts';
import { stickersIn } from '../../../store/stickers/values.ts';
import { UsageError } from '../../../system/usage-error.ts';
import type { Argument, Context } from '../../command.ts';

/** A query that takes the rest of a command line. */
export const QUERY_ARGUMENT: Argument = {
  name: 'QUERY',
  optional: true,
  takes: 'rest',
  narrowsItself: true,
  complete: async ({ search }, typed) => (await search.complete(typed)).map(({ line }) => line),
};

/** The stickers as they are known now. Those that the line needs are sent for; it throws if the server has none. */
export function stickersAtHand({ store, stickers }: Context, line: string): Stickers {
  const known = stickersIn(store.getState());
  for (const name of stickersNamed(parseListQuery(line, true))) {
    const problem = stickers.problem(name);
    if (problem) throw new UsageError(problem);
    if (!known[name]) void stickers.follow(name);
  }
  return known;
}

interface QueryQuestion {
  readonly label: string;
  /** Shows what the text would do. Throws if it is bad, and then changes nothing. */
  preview(text: string, typing: boolean): void;
  onSubmit(text: string): Done;
  onCancel(): void;
}

/** Enter leaves a bad query open, so that the keys after it do not act on rows that it never chose. */
export function askQuery({ actions, search }: Context, question: QueryQuestion, initial = ''): void {
  const problemWith = (text: string, typing: boolean): string | undefined => {
    try {
      question.preview(text, typing);
      return undefined;
    } catch (error) {
      return explain(error);
    }
  };
  const open = (start: string): void =>
    actions.ask(
      {
        label: question.label,
        complete: (text) => search.complete(text),
        onChange: (text) => actions.setPromptProblem(problemWith(text, true)),
        onCancel: question.onCancel,
        onSubmit(text): Done {
          const problem = problemWith(text, false);
          if (!problem) return question.onSubmit(text);
          open(text);
          actions.setPromptProblem(problem);
        },
      },
      start,
    );
  open(initial);
}
