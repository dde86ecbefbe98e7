import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { decodeText } from '../../../formats/encodings/decode.ts';
import type { Host } from '../../command.ts';

async function runEditor({ env }: Host, path: string): Promise<void> {
  const editor = env.VISUAL || env.EDITOR || 'vi';
  // The variable is a shell command by convention; the path is passed as an argument and stays text.
  const [status, signal] = await once(
    spawn('sh', ['-c', `${editor} "$1"`, 'sh', path], { stdio: 'inherit', env }),
    'exit',
  );
  if (status === 127) throw new Error(`The editor "${editor}" was not found; set $EDITOR`);
  if (status !== 0) throw new Error(`The editor ended with ${signal ?? `status ${status}`}; nothing changed`);
}

/** A file for the user's editor. It stays, with their work in it, until it is discarded. */
export class Draft {
  readonly path: string;

  private constructor(path: string) {
    this.path = path;
  }

  /** Gives the text as it was saved. If the editor fails, nothing is left behind. */
  static async open(host: Host, name: string, text: string): Promise<[Draft, string]> {
    const draft = new Draft(join(await mkdtemp(join(tmpdir(), 'tacet-')), name));
    try {
      await writeFile(draft.path, text);
      return [draft, await draft.edit(host)];
    } catch (error) {
      await draft.discard();
      throw error;
    }
  }

  async edit(host: Host): Promise<string> {
    await host.handOver(() => runEditor(host, this.path));
    return decodeText(await readFile(this.path));
  }

  discard(): Promise<void> {
    return rm(dirname(this.path), { recursive: true, force: true });
  }
}
