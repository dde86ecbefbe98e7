import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { wantsDemo } from '../../scripts/demo-choice.mjs';
import { packagesAreStale } from '../../scripts/npm-packages.mjs';
import { FOR_TESTING, installCommands, missingOf } from '../../scripts/system-packages.mjs';
import { writeFiles } from '../../src/system/files.ts';
import { startMpd } from '../support/mpd-server.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

describe('npm start opens the demo', () => {
  function decide(changes: object) {
    const folder = temporaryFolder();
    const addresses = [{ path: join(folder, 'socket') }];
    return wantsDemo({ args: [], env: {}, configFile: join(folder, 'config.toml'), addresses, ...changes });
  }

  test('when nothing names a server and none answers', async () => {
    expect(await decide({})).toBe(true);
    expect(await decide({ args: ['--log', 'file'], env: { MPD_HOST: '' } })).toBe(true);
  });

  test.each([
    '--host=a',
    '--port 1',
    '--demo',
    '--local',
    '--ssh a',
    '--log x --config y',
    '--help',
    'stop-local',
  ])('unless it is given %s', async (line) => expect(await decide({ args: line.split(' ') })).toBe(false));

  test('unless the environment or a config file is set up', async () => {
    expect(await decide({ env: { MPD_HOST: 'music' } })).toBe(false);
    expect(await decide({ env: { MPD_PORT: '1' } })).toBe(false);
    const folder = temporaryFolder();
    writeFiles(folder, [['config.toml', '']]);
    expect(await decide({ configFile: join(folder, 'config.toml') })).toBe(false);
  });

  test('unless an MPD answers at one of the addresses', async () => {
    const mpd = await startMpd();
    onTestFinished(mpd.stop);
    const nothing = { path: join(mpd.directory, 'nothing') };
    expect(await decide({ addresses: [nothing, { path: mpd.socket }] })).toBe(false);
    expect(await decide({ addresses: [nothing, { host: '127.0.0.1', port: mpd.port }] })).toBe(false);
  });
});

describe('system packages', () => {
  const needs = [
    { program: 'mpd', debian: 'mpd' },
    { program: 'ssh', debian: 'openssh-client', elsewhere: 'openssh' },
    { program: 'ssh-keygen', debian: 'openssh-client', elsewhere: 'openssh' },
  ];
  const plan = (missing: object[], programs: string, isRoot = false) =>
    installCommands(missing, { has: (name: string) => programs.split(' ').includes(name), isRoot }).map(
      (command: string[]) => command.join(' '),
    );

  test('each is installed once, through sudo unless root', () => {
    const install = 'env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends';
    expect(plan([], '')).toEqual([]);
    expect(plan(needs.slice(0, 1), 'apt-get', true)).toEqual(['apt-get update', `${install} mpd`]);
    expect(plan(needs, 'apt-get sudo')).toEqual([
      'sudo apt-get update',
      `sudo ${install} mpd openssh-client`,
    ]);
  });

  test('without apt-get or sudo the error says what to run', () => {
    expect(() => plan(needs, 'pacman sudo')).toThrow(/Run: sudo pacman -S mpd openssh$/);
    expect(() => plan(needs, 'apt-get')).toThrow('Run as root: apt-get update && apt-get install');
    expect(() => plan([{ extension: 'local', debian: 'mopidy-local' }], 'dnf')).toThrow(
      /^Not installed: mopidy-local\. Run: sudo dnf install mopidy-local\n.* pip install mopidy-local$/,
    );
  });

  test('the real Mopidy tells its extensions, and the home folder stays as it is', () => {
    const home = temporaryFolder();
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const name of ['HOME', 'XDG_CONFIG_HOME', 'XDG_CACHE_HOME', 'XDG_DATA_HOME']) vi.stubEnv(name, home);
    expect(missingOf([{ extension: 'm3u' }, { extension: 'absent' }])).toEqual([{ extension: 'absent' }]);
    expect(readdirSync(home)).toEqual([]);
  });
});

describe('getting ready for npm test', () => {
  const SCRIPT = new URL('../../scripts/system-packages.mjs', import.meta.url).href;
  const PROGRAMS: string[] = FOR_TESTING.flatMap(({ program }: { program?: string }) => program ?? []);
  const mopidyWith = (...extensions: string[]) => `printf '[%s]\\n' core ${extensions.join(' ')}`;
  const WHOLE_MOPIDY = mopidyWith('mpd', 'local');

  /** Runs the setup where every program is a stand-in, and installing gives a Mopidy like `afterwards`. */
  function prepare({ mopidy = WHOLE_MOPIDY, afterwards = WHOLE_MOPIDY, without = '' }) {
    const bin = temporaryFolder();
    const log = join(bin, 'installed');
    const scripts = {
      ...Object.fromEntries(PROGRAMS.map((name) => [name, ''])),
      mopidy: `if [ -e '${log}' ]; then ${afterwards}; else ${mopidy}; fi`,
      sudo: '"$@"',
      env: 'shift; "$@"',
      'apt-get': `[ $1 = update ] || { shift 3; echo "$@" > '${log}'; ${without && `/bin/mv '${bin}/spare' '${bin}/${without}';`} }`,
    };
    for (const [name, script] of Object.entries(scripts))
      writeFileSync(join(bin, name === without ? 'spare' : name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    const code = `const setup = await import('${SCRIPT}'); setup.ensureSystemPackages(setup.FOR_TESTING);`;
    const { status, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', code], {
      env: { PATH: bin },
      encoding: 'utf8',
    });
    return { status, stderr, installed: existsSync(log) ? readFileSync(log, 'utf8').trim() : '' };
  }

  test.each([
    ['nothing', {}, ''],
    ['Mopidy-Local', { mopidy: mopidyWith('mpd') }, 'mopidy-local'],
    ['Mopidy-MPD', { mopidy: mopidyWith('local') }, 'mopidy-mpd'],
    ['Mopidy', { without: 'mopidy' }, 'mopidy mopidy-mpd mopidy-local'],
    ['ssh-keygen', { without: 'ssh-keygen' }, 'openssh-client'],
    ['ps', { without: 'ps' }, 'procps'],
  ])('where %s is missing, just that is installed', (_, machine, installed) => {
    expect(prepare(machine)).toMatchObject({ status: 0, installed });
  });

  test('a Mopidy that does not see the package gets advice', () => {
    const { status, stderr } = prepare({ mopidy: mopidyWith('mpd'), afterwards: mopidyWith('mpd') });
    expect(status).toBe(1);
    expect(stderr).toMatch(/Still not found: mopidy-local\.\n.* pip install mopidy-local\n/);
  });

  test('a Mopidy that does not run is reported, and nothing is installed', () => {
    const { stderr, ...result } = prepare({ mopidy: 'echo No GStreamer >&2; exit 1' });
    expect(result).toEqual({ status: 1, installed: '' });
    expect(stderr).toContain('mopidy is installed but does not run: No GStreamer');
  });
});

test('npm packages are stale when one is missing or has another version', () => {
  const project = temporaryFolder();
  const write = (file: string, json: object) => writeFiles(project, [[file, JSON.stringify(json)]]);
  write('package-lock.json', {
    packages: {
      '': {},
      'node_modules/a': { version: '2' },
      'node_modules/b': { version: '1', optional: true },
    },
  });
  expect(packagesAreStale(project)).toBe(true);
  write('node_modules/a/package.json', { version: '1' });
  expect(packagesAreStale(project)).toBe(true);
  write('node_modules/a/package.json', { version: '2' });
  expect(packagesAreStale(project)).toBe(false);
});
