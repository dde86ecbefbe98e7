import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isolatedEnv } from '../support/pty.ts';
import { ROOT } from './built.ts';

export const RELEASES = ['0.1.0', '0.2.0'] as const;
type Release = (typeof RELEASES)[number];
export const samplesOf = (release: Release) => join(ROOT, 'fixtures/release', release);

const SAMPLE_HOME = '/tmp/tacet-sample';
const MUSIC = 'Música 2';

export const ORCHARD = 'Thaw/Glass Orchard.flac';
export const HIT = '#1 Hit.flac';
export const LIVE = 'Sigur/Ágætis, "live".flac';
export const SONGS = [
  { file: ORCHARD, duration: 180, tags: { Artist: 'Oda Vinter', Title: 'Glass Orchard' } },
  { file: HIT, duration: 180, tags: { Title: 'Hit' } },
  { file: LIVE, duration: 180, tags: { Artist: 'Sigur', Title: 'Ágætis, live' } },
];

/** What must be kept of each entry, as MPD tells it. */
export const kept = (reply: string[]) => reply.filter((line) => /^(file|Prio|Range|Name):/.test(line));
export const named = (...files: string[]) => files.map((file) => `file: ${file}`);

/** The release's name for the state of the music folder. If it were wrong, the sample would not be renamed. */
function localName(home: string) {
  return `M_sica_2-${createHash('sha256').update(join(home, MUSIC)).digest('hex').slice(0, 12)}`;
}

/** A home folder that holds the release's state, as if it had been written there. */
export function sampleHome(release: Release) {
  const samples = join(samplesOf(release), 'state');
  const env = isolatedEnv({ TACET_AUDIO_OUTPUT: 'null' });
  const home = env.HOME;
  const state = join(home, '.local/state/tacet');
  const moved = (text: string) =>
    text
      .replaceAll(SAMPLE_HOME, home)
      .replaceAll(encodeURIComponent(SAMPLE_HOME), encodeURIComponent(home))
      .replaceAll(localName(SAMPLE_HOME), localName(home));

  for (const name of readdirSync(samples, { recursive: true, encoding: 'utf8' })) {
    const sample = join(samples, name);
    if (statSync(sample).isDirectory()) continue;
    const bytes = readFileSync(sample);
    const file = join(state, moved(name).replace(/\.sample$/, ''));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, bytes.includes(SAMPLE_HOME) ? moved(bytes.toString()) : bytes);
  }

  const record = join(state, 'local/running.json');
  const setPid = (pid: number) =>
    writeFileSync(record, readFileSync(record, 'utf8').replace(/"pid":\d+/, `"pid":${pid}`));
  const daemonRecord = join(state, 'local/daemon.pid');
  const setDaemonPid = (pid: number) =>
    writeFileSync(daemonRecord, readFileSync(daemonRecord, 'utf8').replace(/\d+/, `${pid}`));
  // The sample's process ids may be anyone's here. This one has just ended.
  const { pid: ended } = spawnSync('true');
  setPid(ended);
  if (existsSync(daemonRecord)) setDaemonPid(ended);
  return {
    env,
    home,
    state,
    setPid,
    setDaemonPid,
    music: join(home, MUSIC),
    localFolder: join(state, 'local', localName(home)),
    localSocket: join(state, 'local/socket'),
  };
}
