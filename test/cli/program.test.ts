import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { SUBCOMMANDS } from '../../src/cli/subcommands.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { letterSongs } from '../support/player.ts';
import { BUILT_PROGRAM, isolatedEnv, runOnPty } from '../support/pty.ts';
import { awkwardSongs } from '../support/songs.ts';
import { failure, shellOn, shellWith } from './shell.ts';

const DIST = dirname(BUILT_PROGRAM);

test.each([
  ['statsu', 'did you mean "status"'],
  ['status --jsn', 'Did you mean --json'],
  ['next --json', 'Unknown option'],
  ['next 2', 'Unexpected "2"; usage: tacet next'],
  ['seek', 'TIME is missing'],
  ['--port 0 status', 'not a port'],
  ['queue --format [%title%', 'never closed'],
  ['queue -f %artst%', 'did you mean "artist"'],
  ['completion csh', 'not one of'],
])('"tacet %s" is a usage error even with no server', async (line, cause) => {
  expect(await shellWith().tacet(...line.split(' '))).toEqual(failure(2, cause));
});

test('an unreachable server fails the command without waiting for the timeout', async () => {
  const { tacet } = shellWith(isolatedEnv({ MPD_TIMEOUT: '3600' }));
  expect(await tacet('next')).toEqual(failure(1, /Cannot reach MPD.*no-mpd: no such socket/));
});

test('global flags work on either side of the command', async () => {
  const { mpd } = await shellOn({});
  const { output } = shellWith();
  expect(await output('--host', mpd.socket, '--json', 'volume')).toBe('{"volume":100}\n');
  expect(await output('volume', '--json', '--host', mpd.socket)).toBe('{"volume":100}\n');
});

test('a missing or wrong password is named, and the log hides the right one', async () => {
  const { mpd, tacet } = await shellOn({ config: { password: 'sesame@read,add,control' } });
  const as = (password: string) => shellWith(isolatedEnv({ MPD_HOST: `${password}@${mpd.socket}` }));
  for (const name of ['status', 'watch']) {
    expect(await tacet(name)).toEqual(failure(1, 'wants a password'));
    expect(await as('wrong').tacet(name)).toEqual(failure(1, 'incorrect password'));
  }
  const { output, home } = as('sesame');
  await output('status', '--log', 'log');
  const log = readFileSync(join(home, 'log'), 'utf8');
  expect(log).toMatch(/password[\s\S]*state: stop/);
  expect(log).not.toContain('sesame');
});

test('help, the man page and the manual name every subcommand', async () => {
  const { output } = shellWith();
  const help = await output('--help');
  const man = readFileSync(join(DIST, '..', manifest.man), 'utf8').replaceAll('\\-', '-');
  const manual = readFileSync(new URL('../../docs/cli.md', import.meta.url), 'utf8');
  for (const { name } of SUBCOMMANDS) {
    expect(help).toContain(`\n  ${name} `);
    expect(man).toContain(`\n\\fB${name}`);
    expect(manual).toContain(`\`${name}`);
  }
  expect(await output('--version')).toBe(`${manifest.version}\n`);
  expect(COMMANDS.map(({ name }) => name)).not.toContain('watch');
});

test('a one-shot command loads no React, and the plain player no argument parser', async () => {
  // The launcher caches each chunk that it has loaded.
  const loadedCode = (home: string) => {
    const cache = join(home, '.cache/tacet/code');
    const chunks = readdirSync(join(cache, readdirSync(cache)[0]));
    return chunks.map((name) => readFileSync(join(DIST, 'chunks', name), 'utf8')).join('');
  };
  const { output, home, mpd } = await shellOn({ songs: letterSongs(2) });
  for (const line of ['add /', 'status', 'search A', 'clear']) await output(...line.split(' '));
  const env = isolatedEnv({ MPD_HOST: mpd.socket });
  const { pty, shows, exit } = runOnPty([], env);
  await shows('The queue is empty');
  pty.write('q');
  await exit;
  const holds = (code: string) =>
    ['react.transitional.element', 'ink-box', 'commander.'].map((mark) => code.includes(mark));
  expect(holds(loadedCode(home))).toEqual([false, false, true]);
  expect(holds(loadedCode(env.HOME))).toEqual([true, true, false]);
});

test('bash completes commands, flags, and names from the server as plain text', async () => {
  const { bash, home } = await shellOn({ songs: awkwardSongs, playlists: { "it's $(touch ran)": [] } });
  const complete = async (line: string, replaced = line.split(' ').at(-1) as string) => {
    const script = `eval "$(tacet completion bash)"; COMP_LINE=$1 COMP_POINT=\${#1}; _tacet tacet "$2"
      eval "printf '%s\\n' \${COMPREPLY[*]}"`;
    return (await bash(script, line, replaced)).stdout;
  };
  expect(await complete('tacet --port 1 statu')).toBe('status\n');
  expect(await complete('tacet update --w')).toBe('--wait\n');
  expect(await complete('tacet sort album -dat')).toBe('-date\n');
  expect(await complete('tacet add duet.flac live/')).toBe('live/"encore" 1\\2.flac\n');
  expect(await complete('tacet add bare/no\\ t', 'bare/no\\ t')).toBe('bare/no tags.flac\n');
  expect(await complete('tacet load it')).toBe("it's $(touch ran)\n");
  expect(existsSync(join(home, 'ran'))).toBe(false);
});
