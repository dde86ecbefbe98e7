import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { announcedStep } from './run.mjs';

/**
 * `program` shows that it is installed, and `debian` lists its packages there. Elsewhere the package has
 * the program's name, unless `elsewhere` says otherwise. `units` are the services that Debian may start.
 */
const MPD = { program: 'mpd', debian: ['mpd'], units: ['mpd.socket', 'mpd.service'] };

// Debian's mopidy depends on the GStreamer plugins that read FLAC.
const MOPIDY = {
  program: 'mopidy',
  debian: ['mopidy', 'mopidy-mpd', 'mopidy-local'],
  elsewhere: 'mopidy mopidy-mpd mopidy-local',
  units: ['mopidy.service'],
};

export const FOR_PLAYING = [MPD];
export const FOR_BENCHMARKS = [
  MPD,
  { program: 'ncmpcpp', debian: ['ncmpcpp'] },
  { program: 'ncmpc', debian: ['ncmpc'] },
];
export const FOR_TESTING = [
  MPD,
  { program: 'mpc', debian: ['mpc'] },
  { program: 'git', debian: ['git'] },
  MOPIDY,
  { program: 'ssh', debian: ['openssh-client'], elsewhere: 'openssh' },
  {
    program: 'sshd',
    debian: ['openssh-server'],
    elsewhere: 'openssh-server',
    units: ['ssh.socket', 'ssh.service'],
  },
];

const OTHER_MANAGERS = {
  brew: 'brew install',
  dnf: 'sudo dnf install',
  pacman: 'sudo pacman -S',
  zypper: 'sudo zypper install',
  apk: 'sudo apk add',
  'xbps-install': 'sudo xbps-install',
  pkg: 'sudo pkg install',
};

/** The commands that install what is missing. Throws, saying what to run, where it is not ours to do. */
export function installCommands(needs, { has, isRoot }) {
  const missing = needs.filter(({ program }) => !has(program));
  if (missing.length === 0) return [];
  const problem = `Not installed: ${missing.map(({ program }) => program).join(', ')}.`;

  if (!has('apt-get')) {
    const manager = Object.keys(OTHER_MANAGERS).find(has);
    const names = missing.map(({ program, elsewhere }) => elsewhere ?? program).join(' ');
    const advice = manager
      ? `Run: ${OTHER_MANAGERS[manager]} ${names}`
      : `Install with your package manager: ${names}`;
    throw new Error(`${problem} ${advice}`);
  }

  const install = [
    'apt-get',
    'install',
    '-y',
    '--no-install-recommends',
    ...missing.flatMap(({ debian }) => debian),
  ];
  if (!isRoot && !has('sudo'))
    throw new Error(`${problem} Run as root: apt-get update && ${install.join(' ')}`);
  const commands = [
    ['apt-get', 'update'],
    ['env', 'DEBIAN_FRONTEND=noninteractive', ...install],
  ];
  return commands.map((command) => (isRoot ? command : ['sudo', ...command]));
}

export function ensureSystemPackages(needs) {
  const isRoot = process.getuid?.() === 0;
  const [update, install] = installCommands(needs, { has: isInstalled, isRoot });
  if (!install) return;

  const newUnits = existsSync('/run/systemd/system')
    ? needs.flatMap(({ units = [] }) => units).filter((unit) => !systemctl('cat', unit))
    : [];
  try {
    announcedStep(update);
  } catch (error) {
    console.error(`${error.message} Trying with the package lists as they are.`);
  }
  announcedStep(install);

  // Only the programs are wanted. An empty system mpd would also be joined in place of the demo.
  const started = newUnits.filter((unit) => systemctl('is-active', unit) || systemctl('is-enabled', unit));
  if (started.length > 0)
    announcedStep([...(isRoot ? [] : ['sudo']), 'systemctl', 'disable', '--now', ...started]);
}

function isInstalled(program) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.some((folder) => existsSync(join(folder, program)));
}

function systemctl(...args) {
  return spawnSync('systemctl', args, { stdio: 'ignore' }).status === 0;
}
