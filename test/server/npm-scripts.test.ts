import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { wantsDemo } from '../../scripts/demo-choice.mjs';
import { packagesAreStale } from '../../scripts/npm-packages.mjs';
import { installCommands } from '../../scripts/system-packages.mjs';
import { writeFiles } from '../../src/server/write-files.ts';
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
    { program: 'mpd', debian: ['mpd'] },
    { program: 'sshd', debian: ['openssh-server'], elsewhere: 'openssh' },
  ];
  const plan = (programs: string, isRoot = false) =>
    installCommands(needs, { has: (name: string) => programs.split(' ').includes(name), isRoot }).map(
      (command: string[]) => command.join(' '),
    );

  test('only the missing ones are installed, through sudo unless root', () => {
    const install = 'env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends';
    expect(plan('mpd sshd')).toEqual([]);
    expect(plan('apt-get sshd', true)).toEqual(['apt-get update', `${install} mpd`]);
    expect(plan('apt-get sudo')).toEqual(['sudo apt-get update', `sudo ${install} mpd openssh-server`]);
  });

  test('without apt-get or sudo the error says what to run', () => {
    expect(() => plan('pacman sudo')).toThrow('Run: sudo pacman -S mpd openssh');
    expect(() => plan('apt-get sshd')).toThrow('Run as root: apt-get update && apt-get install');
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
