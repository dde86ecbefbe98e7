import { expect, test } from 'vitest';
import { findSpeakers } from '../../src/host/audio-output.ts';
import { writeFiles } from '../../src/system/files.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

test.runIf(process.platform === 'linux').each([
  { files: [], type: undefined },
  { files: ['snd/timer', 'snd/pcmC0D0c'], type: undefined },
  { files: ['snd/pcmC0D0p'], type: 'alsa' },
  { files: ['snd/pcmC0D0p', 'pulse/native'], type: 'pulse' },
  { files: ['pulse/native'], chosen: 'jack', type: 'jack' },
  { files: ['pulse/native'], chosen: 'null', type: undefined },
])('with $files and the choice $chosen, the output is $type', async ({ files, chosen, type }) => {
  const folder = temporaryFolder();
  writeFiles(
    folder,
    files.map((file) => [file, '']),
  );
  const env = { PATH: process.env.PATH, XDG_RUNTIME_DIR: folder, TACET_AUDIO_OUTPUT: chosen };
  expect((await findSpeakers(env, folder))?.type).toBe(type);
});
