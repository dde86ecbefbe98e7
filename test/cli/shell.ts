import { spawn } from 'node:child_process';
import { expect, onTestFinished } from 'vitest';
import { borrowMpd } from '../support/borrow-mpd.ts';
import type { MpdOptions } from '../support/mpd-server.ts';
import { BUILT_PROGRAM, isolatedEnv } from '../support/pty.ts';

export function launch(file: string, args: string[], env: NodeJS.ProcessEnv, input: string | Buffer = '') {
  const child = spawn(file, args, { env, cwd: env.HOME });
  const chunks: Buffer[] = [];
  let stderr = '';
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  child.stdin.on('error', () => undefined).end(input);
  const stdout = () => Buffer.concat(chunks).toString();
  const ended = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (status) => resolve({ status, stdout: stdout(), stderr })),
  );
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  return { child, stdout, ended };
}

/** The built program, as a script would call it. */
export function shellWith(env: NodeJS.ProcessEnv = isolatedEnv()) {
  const start = (args: string[], input?: string | Buffer) =>
    launch(process.execPath, [BUILT_PROGRAM, ...args], env, input);
  const tacet = (...args: string[]) => start(args).ended;
  /** The output of a call that must succeed without a word on standard error. */
  const output = async (...args: string[]) => {
    const { status, stdout, stderr } = await tacet(...args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout;
  };
  const json = async (...args: string[]) => JSON.parse(await output(...args, '--json'));
  /** Runs a bash script in which `tacet` is the built program. */
  const bash = (script: string, ...args: string[]) =>
    launch(
      'bash',
      ['-c', `set -o pipefail; tacet() { "$NODE" "$TACET" "$@"; }; ${script}`, 'bash', ...args],
      {
        ...env,
        NODE: process.execPath,
        TACET: BUILT_PROGRAM,
      },
    ).ended;
  return { env, home: env.HOME as string, start, tacet, output, json, bash };
}

export async function shellOn(options: MpdOptions) {
  const mpd = await borrowMpd(options);
  const queued = async () => (await mpd.send('playlist')).map((line) => line.replace(/^\d+:file: /, ''));
  return { mpd, queued, ...shellWith(isolatedEnv({ MPD_HOST: mpd.socket })) };
}

export function failure(status: number, cause: string | RegExp) {
  return { status, stdout: '', stderr: expect.stringMatching(cause) };
}
