import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { explain } from '../../../backend/errors.ts';
import { decodeText } from '../../../formats/encodings/decode.ts';
import type { Context, Host } from '../../command.ts';

async function runEditor({ env }: Host, path: string): Promise<void> {
  const editor = env.VISUAL || env.EDITOR || 'vi';
  // The variable is a shell command by convention; the path is passed as an argument and stays text.
  const [status, signal] = await once(
    spawn('sh', ['-c', `${editor} "$1"`, 'sh', path], { stdio: 'inherit', env }),
    'exit',
  );
  if (status === 127) throw new Error(`The editor "${editor}" was not found; set $EDITOR`);
  if (status !== 0) throw new Error(`The editor ended with ${signal ?? `status ${status}`}`);
}

/** A file for the user's editor. It stays, with their work in it, until it is discarded. */
export class Draft {
  readonly path: string;
  readonly #original: string;

  private constructor(path: string, original: string) {
    this.path = path;
    this.#original = original;
  }

  static async create(name: string, text: string): Promise<Draft> {
    const draft = new Draft(join(await mkdtemp(join(tmpdir(), 'tacet-')), name), text);
    await writeFile(draft.path, text).catch(async (error) => {
      await draft.discard();
      throw error;
    });
    return draft;
  }

  /** Gives the text as it was saved. */
  async edit(host: Host): Promise<string> {
    await host.handOver(() => runEditor(host, this.path));
    return this.#read();
  }

  /** Whether the user has saved a change. */
  async isChanged(): Promise<boolean> {
    return (await this.#read().catch(() => this.#original)) !== this.#original;
  }

  discard(): Promise<void> {
    return rm(dirname(this.path), { recursive: true, force: true });
  }

  async #read(): Promise<string> {
    return decodeText(await readFile(this.path));
  }
}

/** Each session's latest edit of one kind that has not been applied, which `:COMMAND again` opens once more. */
export class UnfinishedEdits<Work extends { readonly draft: Draft }> {
  readonly #command: string;
  readonly #byStore = new WeakMap<object, Work>();

  constructor(command: string) {
    this.#command = command;
  }

  latest({ store }: Context): Work | undefined {
    return this.#byStore.get(store);
  }

  /** Runs the editor and gives the saved text. An editor may save and then die, so only an unchanged draft is dropped. */
  async edit(context: Context, work: Work): Promise<string> {
    try {
      const text = await work.draft.edit(context.host);
      this.#byStore.set(context.store, work);
      return text;
    } catch (error) {
      if (!(await work.draft.isChanged())) {
        await this.finish(context, work);
        throw new Error(`${explain(error)}; nothing changed`);
      }
      this.#byStore.set(context.store, work);
      throw new Error(`${explain(error)}; :${this.#command} again opens your text`);
    }
  }

  async finish({ store }: Context, work: Work): Promise<void> {
    if (this.#byStore.get(store) === work) this.#byStore.delete(store);
    await work.draft.discard();
  }
}
