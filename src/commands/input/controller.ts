import { keyScreen } from '../../model/layout/screens.ts';
import type { Ui } from '../../store/open-ui.ts';
import type { Actions } from '../../store/ui/state.ts';
import { count } from '../../text/wording.ts';
import type { Command, Context, Host } from '../command.ts';
import { LINE_BREAK, parseLine } from '../command-line.ts';
import { openCommandLine } from '../line-prompt.ts';
import type { Presenter } from '../result.ts';
import type { Job } from '../runner.ts';
import { Runner } from '../runner.ts';
import { droppedNames } from './dropped.ts';
import { KeyboardLayout } from './keyboard-layout.ts';
import type { Keymap } from './keymap.ts';
import { bindingsOn, followKey } from './keymap.ts';
import { isEditingKey } from './line-editing.ts';
import { PromptKeys } from './prompt-keys.ts';

export type Input =
  | { readonly type: 'key'; readonly key: string; readonly text?: string }
  | { readonly type: 'paste'; readonly text: string };

interface InputJob extends Job {
  readonly input: Input;
}

/** These reach their command even from a prompt, and even while other keys wait. */
const URGENT_KEYS = new Set(['ctrl-c', 'ctrl-z', 'ctrl-l']);
/** Bound to anything else, such a key waits its turn: other commands have needs, and can fail. */
const URGENT_LINES = new Set(['quit', 'suspend', 'redraw']);
const PATIENCE_MS = 2000;
const KEYS_THROUGH_PROMPTS = new Set(['up', 'down', 'pageup', 'pagedown', 'tab', 'shift-tab', 'f1']);

function footerPresenter({ say, complain }: Actions): Presenter {
  return {
    claimed: say,
    ended({ message, error, write }): void {
      if (error !== undefined) complain(error);
      else if (message !== undefined && !write) say(message);
    },
  };
}

/** Turns keys into commands for the runner, and shows their results in the footer. */
export class Controller {
  keymap: Keymap;
  readonly context: Context;
  readonly runner: Runner;
  readonly #footer: Presenter;
  readonly #prompts: PromptKeys;
  readonly #layout = new KeyboardLayout();

  constructor(ui: Ui, host: Host, table: readonly Command[], keymap: Keymap) {
    const controller = this;
    this.keymap = keymap;
    this.#footer = footerPresenter(ui.actions);
    this.context = {
      ...ui,
      host,
      table,
      get keymap(): Keymap {
        return controller.keymap;
      },
      get lastEdit(): string | undefined {
        return controller.runner.lastEdit;
      },
      execute: (line) => this.runner.addFirst(this.runner.linesJob(line, this.#footer)),
    };
    this.runner = new Runner(this.context);
    this.#prompts = new PromptKeys(ui, (answer) => this.runner.perform(answer, ['turn'], this.#footer));
  }

  feed(inputs: readonly Input[]): void {
    const { store, table } = this.context;
    for (const input of inputs) {
      const line = input.type === 'key' && this.keymap.global.get(input.key);
      const isUrgent = line && URGENT_KEYS.has(input.key) && URGENT_LINES.has(line);
      const { prompt, progress } = store.getState();
      const { heldFor } = this.runner;
      // A quit key typed into a wait that does not end is meant for tacet, not for a prompt to come.
      const givesUp = line === 'quit' && !prompt && (heldFor ?? 0) > PATIENCE_MS;
      // The keys that wait may be waiting for the very work that this one stops.
      const stopsWork = line === 'back' && !prompt && progress?.stop !== undefined;
      if (line && (givesUp || stopsWork || (isUrgent && (heldFor !== undefined || prompt))))
        void this.runner.start(() => parseLine(table, line), this.#footer);
      else this.runner.add(this.#job(input));
    }
  }

  /** Runs a line behind the keys that are waiting, as a click does. */
  readonly submit = (line: string): void => this.runner.add(this.runner.lineJob(line, this.#footer));

  /** Takes away all that is waiting, and gives the keys among it. */
  takeWaiting(): Input[] {
    return this.runner.takeWaiting().flatMap((job) => {
      job.drop?.(new Error('The player has left this server'));
      return 'input' in job ? (job as InputJob).input : [];
    });
  }

  #job(input: Input): InputJob {
    return { input, perform: () => this.#perform(input) };
  }

  #perform(input: Input): Promise<void> | undefined {
    const { store, actions } = this.context;
    const { prompt } = store.getState();
    actions.dismissReadMessage();
    actions.dismissReadWarnings();
    if (input.type === 'key' && this.#splitEscape(input.key)) return undefined;
    if (input.type === 'key') this.#layout.notice(input.key);
    if (!prompt) return input.type === 'key' ? this.#press(input.key) : void this.#offerToAdd(input.text);
    if (input.text !== undefined) {
      this.#prompts.type(prompt, input.text);
      return undefined;
    }
    if (input.type !== 'key') return undefined;
    const wait = this.#prompts.waitFor(input.key);
    if (wait) return wait.then(() => this.runner.addFirst(this.#job(input)));
    const overList = prompt.question.onChange !== undefined;
    if (this.#prompts.press(prompt, input.key) || !overList || !KEYS_THROUGH_PROMPTS.has(input.key))
      return undefined;
    // Moving in the list leaves a filter open; any other way out accepts the text as it is.
    if (prompt.question.place === 'query' || /tab|f1/.test(input.key)) actions.closePrompt();
    return this.#press(input.key);
  }

  /** Nothing is added before Enter. Other pasted text is ignored, so that it never acts as keys. */
  #offerToAdd(pasted: string): void {
    const { actions, host, execute } = this.context;
    const lines = droppedNames(pasted, host.env).map((name) => `add ${name}`);
    if (lines.length === 1) openCommandLine(this.context, lines[0]);
    else if (lines.length > 1)
      actions.ask({
        label: `Enter adds these ${count(lines.length, 'path')}, Esc cancels `,
        onSubmit: () => execute(lines.join(LINE_BREAK)),
      });
  }

  /** A slow link delivers Esc and the next key together, which reads as Alt with that key. */
  #splitEscape(key: string): boolean {
    const [, letter] = /^alt-(.)$/u.exec(key) ?? [];
    const { prompt, focus } = this.context.store.getState();
    if (!letter) return false;
    const readings = this.#layout.readings(key);
    const usesKey = (sequence: string): boolean =>
      sequence.split(' ').some((part) => readings.includes(part));
    if (prompt ? isEditingKey(key) : [...bindingsOn(this.keymap, keyScreen({ focus })).keys()].some(usesKey))
      return false;
    this.runner.addFirst(
      this.#job({ type: 'key', key: 'esc' }),
      this.#job({ type: 'key', key: letter, text: letter }),
    );
    return true;
  }

  #press(key: string): Promise<void> | undefined {
    const { store, table } = this.context;
    const state = store.getState();
    const { prefix, line, count: typed } = followKey(this.keymap, state, this.#layout.readings(key));
    if (prefix.length > 0 || state.prefix.length > 0) state.setPrefix(prefix);
    if (line === undefined) return undefined;
    if (line.includes(LINE_BREAK)) return void this.context.execute(line);
    return this.runner.start(() => {
      const invocation = parseLine(table, line);
      return typed && invocation.command.countable ? { ...invocation, args: [typed] } : invocation;
    }, this.#footer);
  }
}
