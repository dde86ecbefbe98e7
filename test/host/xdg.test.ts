import { expect, test } from 'vitest';
import { writeFiles } from '../../src/system/files.ts';
import { cacheDirectory, configDirectory, musicDirectory, stateDirectory } from '../../src/system/paths.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const directories = (env: NodeJS.ProcessEnv) => [
  stateDirectory(env),
  configDirectory(env),
  cacheDirectory(env),
];

test('absolute XDG variables are followed', () => {
  const env = { HOME: '/h', XDG_STATE_HOME: '/s', XDG_CONFIG_HOME: '/c/', XDG_CACHE_HOME: '/k' };
  expect(directories(env)).toEqual(['/s/tacet', '/c/tacet', '/k/tacet']);
});

test('missing, empty and relative XDG variables give the defaults', () => {
  const env = { HOME: '/h', XDG_STATE_HOME: '', XDG_CONFIG_HOME: 'relative' };
  expect(directories(env)).toEqual(['/h/.local/state/tacet', '/h/.config/tacet', '/h/.cache/tacet']);
});

test.each([
  ['XDG_MUSIC_DIR="$HOME/Música"', '/h/Música'],
  ['XDG_MUSIC_DIR="/mnt/my \\"records\\" $(x)"', '/mnt/my "records" $(x)'],
  ['XDG_MUSIC_DIR="$HOME/"', '/h/Music'],
  ['XDG_MUSIC_DIR="relative"', '/h/Music'],
  ['# XDG_MUSIC_DIR="/old"', '/h/Music'],
])('user-dirs.dirs with %s gives %s', (line, expected) => {
  const config = temporaryFolder();
  writeFiles(config, [['user-dirs.dirs', `XDG_VIDEOS_DIR="$HOME/Films"\n${line}\n`]]);
  expect(musicDirectory({ HOME: '/h', XDG_CONFIG_HOME: config })).toBe(expected);
});
