import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isolatedEnv } from '../support/pty.ts';
import { ROOT } from './built.ts';

export const SAMPLES = join(ROOT, 'fixtures/release/0.1.0');
const SAMPLE_HOME = '/tmp/tacet-sample';
const MUSIC = 'Música 2';

/** The release's name for the state of the music folder. If it were wrong, the sample would not be renamed. */
function localName(home: string) {
  return `M_sica_2-${createHash('sha256').update(join(home, MUSIC)).digest('hex').slice(0, 12)}`;
}

/** A home folder that holds the release's state, as if it had been written there. */
export function sampleHome() {
  const env = isolatedEnv({ TACET_AUDIO_OUTPUT: 'null' });
  const home = env.HOME;
  const state = join(home, '.local/state/tacet');
  const moved = (text: string) =>
    text
      .replaceAll(SAMPLE_HOME, home)
      .replaceAll(encodeURIComponent(SAMPLE_HOME), encodeURIComponent(home))
      .replaceAll(localName(SAMPLE_HOME), localName(home));

  for (const name of readdirSync(join(SAMPLES, 'state'), { recursive: true, encoding: 'utf8' })) {
    const sample = join(SAMPLES, 'state', name);
    if (statSync(sample).isDirectory()) continue;
    const bytes = readFileSync(sample);
    const file = join(state, moved(name).replace(/\.sample$/, ''));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, bytes.includes(SAMPLE_HOME) ? moved(bytes.toString()) : bytes);
  }

  const record = join(state, 'local/running.json');
  const setPid = (pid: number) =>
    writeFileSync(record, readFileSync(record, 'utf8').replace(/"pid":\d+/, `"pid":${pid}`));
  // The sample's process id may be anyone's here. This one has just ended.
  setPid(spawnSync('true').pid);
  return {
    env,
    home,
    setPid,
    music: join(home, MUSIC),
    localFolder: join(state, 'local', localName(home)),
    localSocket: join(state, 'local/socket'),
  };
}
