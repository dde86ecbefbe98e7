import { expect, test } from 'vitest';
import { MpdArgumentError, resolveAddresses } from '../../src/mpd/index.ts';

const labels = (options, env) => resolveAddresses(options, env).addresses.map(({ label }) => label);

test('with nothing set, the sockets come before localhost', () => {
  expect(labels({}, { XDG_RUNTIME_DIR: '/run/user/7', MPD_HOST: '', MPD_PORT: '' })).toEqual([
    '/run/user/7/mpd/socket',
    '/run/mpd/socket',
    'localhost:6600',
  ]);
  expect(labels({}, {})).toEqual(['/run/mpd/socket', 'localhost:6600']);
});

test.each([
  ['music', 'music:6600', undefined],
  ['192.0.2.1', '192.0.2.1:6600', undefined],
  ['::1', '[::1]:6600', undefined],
  ['[::1]:7000', '[::1]:7000', undefined],
  ['music:7000', 'music:7000', undefined],
  ['/run/user@7/socket', '/run/user@7/socket', undefined],
  ['~/.mpd/socket', '/home/oda/.mpd/socket', undefined],
  ['@mpd', '@mpd', undefined],
  ['secret@music', 'music:6600', 'secret'],
  ['se@cret@music', 'music:6600', 'se@cret'],
  ['secret@/run/user@7/socket', '/run/user@7/socket', 'secret'],
  ['secret@@mpd', '@mpd', 'secret'],
  ['secret@', '/run/mpd/socket', 'secret'],
])('the host %s means %s', (host, label, password) => {
  const env = { HOME: '/home/oda' };
  for (const resolved of [
    resolveAddresses({ host }, env),
    resolveAddresses({}, { ...env, MPD_HOST: host }),
  ]) {
    expect([resolved.addresses[0].label, resolved.password]).toEqual([label, password]);
  }
});

test('a port alone means localhost, and options beat the environment', () => {
  expect(labels({}, { MPD_PORT: '7000' })).toEqual(['localhost:7000']);
  expect(labels({ host: 'a', port: 1 }, { MPD_HOST: 'b', MPD_PORT: 'junk' })).toEqual(['a:1']);
});

test('the password in MPD_HOST is not sent to another host', () => {
  expect(resolveAddresses({ host: 'other' }, { MPD_HOST: 'secret@music' }).password).toBeUndefined();
});

test('MPD_TIMEOUT is in seconds and the option in milliseconds', () => {
  expect(resolveAddresses({}, { MPD_TIMEOUT: '2.5' }).timeout).toBe(2500);
  expect(resolveAddresses({}, { MPD_TIMEOUT: '0' }).timeout).toBe(resolveAddresses({}, {}).timeout);
  expect(resolveAddresses({ timeout: 40 }, { MPD_TIMEOUT: '2.5' }).timeout).toBe(40);
});

test.each([
  ['MPD_PORT', 'music'],
  ['MPD_PORT', '0'],
  ['MPD_PORT', '65536'],
  ['MPD_TIMEOUT', '-1'],
  ['MPD_TIMEOUT', '5s'],
])('%s=%s is refused by name', (name, value) => {
  const resolve = () => resolveAddresses({}, { [name]: value });
  expect(resolve).toThrow(MpdArgumentError);
  expect(resolve).toThrow(name);
});
