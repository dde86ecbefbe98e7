import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { announcedStep } from './run.mjs';

/**
 * A need is one `program`, one `python` module or one `extension` of Mopidy, and is looked for by itself. `debian`
 * is its package there. Elsewhere the package has the need's name, unless `elsewhere` says otherwise. `units` are the
 * services that Debian may start.
 */
const MPD = { program: 'mpd', debian: 'mpd', units: ['mpd.socket', 'mpd.service'] };
const SSH = [
  { program: 'ssh', debian: 'openssh-client', elsewhere: 'openssh' },
  { program: 'ssh-keygen', debian: 'openssh-client', elsewhere: 'openssh' },
  {
    program: 'sshd',
    debian: 'openssh-server',
    elsewhere: 'openssh-server',
    units: ['ssh.socket', 'ssh.service'],
  },
];

export const FOR_PLAYING = [MPD];
export const FOR_BENCHMARKS = [
  MPD,
  { program: 'ncmpcpp', debian: 'ncmpcpp' },
  { program: 'ncmpc', debian: 'ncmpc' },
  ...SSH,
];
export const FOR_TESTING = [
  MPD,
  { program: 'mpc', debian: 'mpc' },
  { program: 'ffmpeg', debian: 'ffmpeg' },
  { python: 'mediafile', debian: 'python3-mediafile' },
  { program: 'busybox', debian: 'busybox' },
  { program: 'getfattr', debian: 'attr', elsewhere: 'attr' },
  { program: 'iconv', debian: 'libc-bin' },
  { program: 'git', debian: 'git' },
  { program: 'ps', debian: 'procps', elsewhere: 'procps' },
  { program: 'dbus-daemon', debian: 'dbus', elsewhere: 'dbus' },
  { program: 'playerctl', debian: 'playerctl' },
  // Debian's mopidy depends on the GStreamer plugins that read FLAC.
  { program: 'mopidy', debian: 'mopidy', units: ['mopidy.service'] },
  { extension: 'mpd', debian: 'mopidy-mpd' },
  { extension: 'local', debian: 'mopidy-local' },
  ...SSH,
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
export function installCommands(missing, { has, isRoot }) {
  if (missing.length === 0) return [];
  const problem = `Not installed: ${missing.map(nameOf).join(', ')}.`;

  if (!has('apt-get')) {
    const manager = Object.keys(OTHER_MANAGERS).find(has);
    const names = [...new Set(missing.map((need) => need.elsewhere ?? nameOf(need)))].join(' ');
    const advice = manager
      ? `Run: ${OTHER_MANAGERS[manager]} ${names}`
      : `Install with your package manager: ${names}`;
    throw new Error(`${problem} ${advice}${pipAdvice(missing)}`);
  }

  const packages = new Set(missing.map(({ debian }) => debian));
  const install = ['apt-get', 'install', '-y', '--no-install-recommends', ...packages];
  if (!isRoot && !has('sudo'))
    throw new Error(`${problem} Run as root: apt-get update && ${install.join(' ')}${pipAdvice(missing)}`);
  const commands = [
    ['apt-get', 'update'],
    ['env', 'DEBIAN_FRONTEND=noninteractive', ...install],
  ];
  return commands.map((command) => (isRoot ? command : ['sudo', ...command]));
}

export function ensureSystemPackages(needs) {
  const isRoot = process.getuid?.() === 0;
  const [update, install] = installCommands(missingOf(needs), { has: isInstalled, isRoot });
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

  const left = missingOf(needs);
  if (left.length > 0) throw new Error(`Still not found: ${left.map(nameOf).join(', ')}.${pipAdvice(left)}`);
}

export function missingOf(needs) {
  const asksMopidy = needs.some(({ extension }) => extension) && isInstalled('mopidy');
  const sections = asksMopidy ? mopidySections() : [];
  return needs.filter(({ program, python, extension }) =>
    program ? !isInstalled(program) : python ? !hasPythonModule(python) : !sections.includes(extension),
  );
}

function nameOf({ program, python, extension }) {
  return program ?? (python ? `python3-${python}` : `mopidy-${extension}`);
}

/** The system's packages are for its own Python, which need not be the first on the PATH. */
function hasPythonModule(name) {
  const env = { ...process.env, PATH: `/usr/bin${delimiter}${process.env.PATH}` };
  return spawnSync('python3', ['-c', `import ${name}`], { env, stdio: 'ignore' }).status === 0;
}

/** Some systems do not package the extensions, and a Mopidy from pip does not see those that are packaged. */
function pipAdvice(missing) {
  const names = missing.filter(({ extension }) => extension).map(nameOf);
  if (names.length === 0) return '';
  return `\nIf Mopidy came from pip, or there is no such package, run this with Mopidy's Python, without --user: python3 -m pip install ${names.join(' ')}`;
}

/**
 * Mopidy's default config has a section for each extension that it can load. Only Mopidy knows which Python
 * it runs on, so it is asked, in an empty home as in the tests: it makes folders there on every run.
 */
function mopidySections() {
  const home = mkdtempSync(join(tmpdir(), 'tacet-mopidy-'));
  try {
    const { status, stdout, stderr, error } = spawnSync('mopidy', ['--config', devNull, 'config'], {
      cwd: home,
      env: { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8' },
      encoding: 'utf8',
      timeout: 60_000,
    });
    if (status !== 0)
      throw new Error(`mopidy is installed but does not run: ${error?.message ?? stderr.trim()}`);
    return Array.from(stdout.matchAll(/^\[(.+)\]$/gm), ([, name]) => name);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

function isInstalled(program) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.some((folder) => existsSync(join(folder, program)));
}

function systemctl(...args) {
  return spawnSync('systemctl', args, { stdio: 'ignore' }).status === 0;
}
