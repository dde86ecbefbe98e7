import { fileURLToPath } from 'node:url';

export interface Client {
  name: string;
  file: string;
  args: string[];
  /** In place of ours. */
  PATH?: string;
  cutKey: string;
  /** Whether the client has the whole queue. The peers show nothing before that. */
  loaded(screen: string): boolean;
}

const TACET = fileURLToPath(new URL('../../dist/tacet.js', import.meta.url));

export const tacet: Client = {
  name: 'tacet',
  file: process.execPath,
  args: [TACET],
  cutKey: 'd',
  loaded: (screen) => /songs · \d/.test(screen) && !/[Rr]eading the/.test(screen),
};
export const lean: Client = { ...tacet, name: 'tacet --lean', args: [TACET, '--lean'] };
export const ncmpcpp: Client = {
  name: 'ncmpcpp',
  file: 'ncmpcpp',
  args: [],
  cutKey: '\x1b[3~',
  loaded: () => true,
};
export const ncmpc: Client = { name: 'ncmpc', file: 'ncmpc', args: [], cutKey: 'd', loaded: () => true };
