import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/config/settings.ts';
import { chooseServer } from '../../src/host/choose-server.ts';

const server = { host: 'file', port: 1, password: 'secret' };
const settings = { ...DEFAULT_SETTINGS, server, servers: { attic: { host: 'attic' }, far: { ssh: 'far' } } };

test('the file counts when nothing else names a server', () => {
  expect(chooseServer({}, settings, {})).toEqual(server);
  expect(chooseServer({ port: 2 }, settings, {})).toEqual({ ...server, port: 2 });
  expect(chooseServer({}, settings, { MPD_PORT: '3' })).toEqual({ host: 'file', password: 'secret' });
});

test("the file's password goes to no other host", () => {
  expect(chooseServer({}, settings, { MPD_HOST: 'env' })).toEqual({});
  expect(chooseServer({ host: 'flag' }, settings, { MPD_HOST: 'env' })).toEqual({ host: 'flag' });
  expect(chooseServer({ ssh: 'flag', host: 'file' }, settings, {})).toEqual({ ssh: 'flag', host: 'file' });
  expect(chooseServer({ host: 'file' }, settings, {})).toEqual(server);
});

test('a named server takes nothing from the environment', () => {
  const env = { MPD_HOST: 'secret@env', MPD_PORT: '3' };
  expect(chooseServer({ server: 'attic' }, settings, env)).toEqual({
    name: 'attic',
    host: 'attic',
    port: 6600,
  });
  expect(chooseServer({ server: 'far' }, settings, env)).toEqual({ name: 'far', ssh: 'far' });
});

test('an unknown name gets a suggestion', () => {
  expect(() => chooseServer({ server: 'atic' }, settings, {})).toThrow('did you mean "attic"?');
  expect(() => chooseServer({ server: 'constructor' }, settings, {})).toThrow('it has attic, far');
});
