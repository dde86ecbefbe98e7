import { complain, dismissReadMessage, dismissReadWarnings, explain } from '../store/messages.ts';
import type { Session } from '../store/session.ts';
import { until } from '../store/state.ts';
import { count } from '../text/count.ts';
import type { Command, Context, Host, Need } from './command.ts';
import { type Invocation, parseLine } from './command-line.ts';
import { followKey } from './key-sequence.ts';
import { KeyboardLayout } from './keyboard-layout.ts';
import { bindingsOn, type Keymap } from './keymap.ts';
import { isEditingKey } from './line-editing.ts';
import { listLoaded, offline, selectionLoaded, takesTurn } from './needs.ts';
import { PromptKeys } from './prompt-keys.ts';

export type Input =
  | { readonly type: 'key'; readonly key: string; readonly text?: string }
  | { readonly type: 'paste'; readonly text: string };

type Action = Input | { readonly type: 'line'; readonly line: string };

/** These reach their command even from a prompt, and even while other keys wait. */
const URGENT_KEYS = new Set(['ctrl-c', 'ctrl-z', 'ctrl-l']);
/** Bound to anything else, such a key waits its turn: other commands have needs, and can fail. */
const URGENT_LINES = new Set(['quit', 'suspend', 'redraw']);
const PATIENCE_MS = 2000;
const KEYS_THROUGH_PROMPTS = new Set(['up', 'down', 'pageup', 'pagedown', 'tab', 'shift-tab', 'f1']);

/**
 * Turns input into commands, in order. A key whose command needs something that is still on its way
 * waits, and the keys after it with it, so typing ahead of a slow server acts on the intended rows.
 */
export class Controller implements Context {
  readonly session: Session;
  readonly host: Host;
  readonly table: readonly Command[];
  keymap: Keymap;
  lastEdit: string | undefined;
  readonly #prompts: PromptKeys;
  readonly #layout = new KeyboardLayout();
  #actions: Action[] = [];
  #busy = false;
  #busySince = 0;
  /** The latest edit that is still gathering its songs. */
  #editing: Promise<void> | undefined;

  constructor(session: Session, host: Host, table: readonly Command[], keymap: Keymap) {
    this.session = session;
    this.host = host;
    this.table = table;
    this.keymap = keymap;
    this.#prompts = new PromptKeys(session, (answer) => this.#takeTurn(answer));
  }

  /** Resolves once every edit that was typed has been handed to the queue. */
  get editsMade(): Promise<void> | undefined {
    return this.#editing;
  }

  feed(inputs: readonly Input[]): void {
    for (const input of inputs) {
      const line = input.type === 'key' && this.keymap.global.get(input.key);
      const isUrgent = line && URGENT_KEYS.has(input.key) && URGENT_LINES.has(line);
      const { prompt } = this.session.store.getState();
      // A quit key typed into a wait that does not end is meant for tacet, not for a prompt to come.
      const givesUp =
        line === 'quit' && !prompt && this.#busy && performance.now() - this.#busySince > PATIENCE_MS;
      if (line && (givesUp || (isUrgent && (this.#busy || prompt)))) this.#run(parseLine(this.table, line));
      else this.#actions.push(input);
      this.#drain();
    }
  }

  /** Takes away the keys that are waiting, to drop them or to give them to another session. */
  takeWaiting(): Input[] {
    return this.#actions.splice(0).filter((action) => action.type !== 'line');
  }

  readonly execute = (line: string): void => {
    this.#actions.unshift({ type: 'line', line });
    this.#drain();
  };

  #drain(): void {
    while (!this.#busy && this.#actions.length > 0) {
      const action = this.#actions.shift() as Action;
      this.#busy = true;
      this.#busySince = performance.now();
      let wait: Promise<void> | undefined;
      try {
        wait = this.#perform(action);
      } catch (error) {
        complain(this.session.store, error);
      }
      if (!wait) this.#busy = false;
      else {
        void this.session.tasks.add(
          wait.finally(() => {
            this.#busy = false;
            this.#drain();
          }),
        );
      }
    }
  }

  #perform(action: Action): Promise<void> | undefined {
    if (action.type === 'line') return this.#start(parseLine(this.table, action.line));
    const { store } = this.session;
    const { prompt } = store.getState();
    dismissReadMessage(store);
    dismissReadWarnings(store);
    if (action.type === 'key' && this.#splitEscape(action.key)) return undefined;
    if (action.type === 'key') this.#layout.notice(action.key);
    if (!prompt) return action.type === 'key' ? this.#press(action.key) : undefined;
    if (action.text !== undefined) {
      this.#prompts.type(prompt, action.text);
      return undefined;
    }
    if (action.type !== 'key') return undefined;
    const wait = this.#prompts.waitFor(action.key);
    if (wait) return wait.then(() => void this.#actions.unshift(action));
    const overList = prompt.question.onChange !== undefined;
    if (this.#prompts.press(prompt, action.key) || !overList || !KEYS_THROUGH_PROMPTS.has(action.key))
      return undefined;
    // Moving in the list leaves a filter open; any other way out accepts the text as it is.
    if (prompt.question.place === 'query' || /tab|f1/.test(action.key)) store.setState({ prompt: undefined });
    return this.#press(action.key);
  }

  /** A slow link delivers Esc and the next key together, which reads as Alt with that key. */
  #splitEscape(key: string): boolean {
    const [, letter] = /^alt-(.)$/u.exec(key) ?? [];
    const { prompt, screen } = this.session.store.getState();
    if (!letter) return false;
    const readings = this.#layout.readings(key);
    const usesKey = (sequence: string): boolean =>
      sequence.split(' ').some((part) => readings.includes(part));
    if (prompt ? isEditingKey(key) : [...bindingsOn(this.keymap, screen).keys()].some(usesKey)) return false;
    this.#actions.unshift({ type: 'key', key: 'esc' }, { type: 'key', key: letter, text: letter });
    return true;
  }

  #press(key: string): Promise<void> | undefined {
    const { store } = this.session;
    const state = store.getState();
    const { prefix, line, count: times } = followKey(this.keymap, state, this.#layout.readings(key));
    if (prefix.length > 0 || state.prefix.length > 0) store.setState({ prefix });
    if (line === undefined) return undefined;
    const { command, args } = parseLine(this.table, line);
    return this.#start({ command, args: times && command.countable ? [times] : args });
  }

  #start(invocation: Invocation): Promise<void> | undefined {
    if (invocation.command.switches) return this.#switch(invocation);
    const wait = this.#unmet(invocation.command.needs ?? []);
    if (wait) return wait.then(() => this.#start(invocation));
    this.#run(invocation);
    return undefined;
  }

  async #switch({ command, args }: Invocation): Promise<void> {
    try {
      for (let wait = this.#unmet(command.needs ?? []); wait; wait = this.#unmet(command.needs ?? []))
        await wait;
      await command.run(this, args);
    } catch (error) {
      const dropped = this.takeWaiting().length;
      throw dropped > 0
        ? new Error(`${count(dropped, 'key')} typed ahead dropped · ${explain(error)}`)
        : error;
    }
  }

  #unmet(needs: readonly Need[]): Promise<void> | undefined {
    const { store, queue } = this.session;
    const server = needs.includes('server') || takesTurn(needs);
    if (server && offline(store.getState())) throw new Error('Not connected to MPD, so that was not done');
    return (
      (server
        ? until(store, (state) => offline(state) || (state.link.phase === 'up' && state.status !== undefined))
        : undefined) ??
      (takesTurn(needs) ? this.#editing : undefined) ??
      (needs.includes('queue') ? queue.known() : undefined) ??
      (needs.includes('list') || takesTurn(needs) ? until(store, listLoaded) : undefined) ??
      (needs.includes('selection') ? until(store, selectionLoaded) : undefined)
    );
  }

  #run({ command, args }: Invocation): void {
    const reason = command.unavailable?.(this);
    if (reason) throw new Error(reason);
    const result = command.run(this, args);
    if (command.repeatable) this.lastEdit = [command.name, ...args].join(' ');
    if (!result) return;
    if (takesTurn(command.needs ?? [])) this.#takeTurn(result);
    else void this.session.tasks.add(result);
  }

  #takeTurn(work: Promise<unknown>): void {
    const task = Promise.all([this.#editing, this.session.tasks.add(work)]).then(() => {
      if (this.#editing === task) this.#editing = undefined;
    });
    this.#editing = task;
  }
}
