import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { failure, launch, shellOn, shellWith } from '../cli/shell.ts';
import { letterSongs } from '../support/player.ts';
import { BUILT_PROGRAM, runOnPty } from '../support/pty.ts';
import { configWith } from './files.ts';

test('config check passes no file and the example, and lists every mistake of another', async () => {
  const { tacet, output, home } = shellWith();
  const path = `${home}/.config/tacet/config.toml`;
  expect(await output('config', 'path')).toBe(`${path}\n`);
  expect(await output('config', 'check')).toContain('defaults apply');
  mkdirSync(`${home}/.config/tacet`, { recursive: true });
  writeFileSync(path, await output('config', 'example'));
  expect(await output('config', 'check')).toBe(`${path} is fine.\n`);
  writeFileSync(path, 'mose = true\n[server]\nport = 0');
  expect(await tacet('config', 'check')).toEqual(
    failure(1, /config.toml:1: mose.*"mouse".*\n.*config.toml:3: server.port/),
  );
  expect(await tacet('config', 'check', 'absent.toml')).toEqual(failure(1, 'no such file'));
});

test('a shell command does nothing if a mistake may hide its server, and only warns of others', async () => {
  const { tacet, queued } = await shellOn({ songs: letterSongs(1) });
  for (const text of ['[sever]\nhost = "/elsewhere"', '[server', '[theme]\nhost = "/elsewhere"'])
    expect(await tacet('--config', configWith(text), 'add', 'A.flac')).toEqual(
      failure(1, 'Nothing was done'),
    );
  expect(await tacet('--config', 'absent.toml', 'add', 'A.flac')).toEqual(failure(1, 'no such file'));
  expect(await queued()).toEqual([]);
  expect(await tacet('--config', configWith('keys.x = "nxet"'), 'add', 'A.flac')).toEqual(
    failure(0, 'keys.x'),
  );
  expect(await queued()).toEqual(['A.flac']);
});

test('--server reaches a named server, and the shell completes its name', async () => {
  const { mpd, queued } = await shellOn({ songs: letterSongs(1) });
  const { output } = shellWith();
  const config = ['--config', configWith(`servers.attic.host = "${mpd.socket}"`)];
  await output(...config, '--server', 'attic', 'add', 'A.flac');
  expect(await queued()).toEqual(['A.flac']);
  expect(await output('__complete', 'fish', ...config, '--server', 'at')).toBe('attic\t\n');
  expect(await output('__complete', 'fish', ...config, '--server', 'attic', 'add', '')).toBe('A.flac\t\n');
});

test('the player takes --config, --lean and --no-mouse', async () => {
  const { mpd, env } = await shellOn({ songs: letterSongs(1) });
  await mpd.send('add A.flac');
  const { shows, emulator } = runOnPty(
    ['--config', configWith('preset = "vim"'), '--lean', '--no-mouse'],
    env,
  );
  await shows(/> +1 +Artist 1.*dd cut/s);
  expect(emulator.xterm.modes.mouseTrackingMode).toBe('none');
});

test('without a config file, the code that parses one is never loaded', async () => {
  const { env, home } = await shellOn({ songs: [] });
  const lacksParser = (path: string) =>
    !path.endsWith('.cjs') || !readFileSync(path, 'utf8').includes('Invalid TOML');
  cpSync(dirname(BUILT_PROGRAM), `${home}/dist`, { recursive: true, filter: lacksParser });
  const status = async (...args: string[]) =>
    (await launch(process.execPath, [`${home}/dist/tacet.js`, ...args, 'status'], env).ended).status;
  expect(await status()).toBe(0);
  expect(await status('--config', configWith(''))).toBe(1);
});
