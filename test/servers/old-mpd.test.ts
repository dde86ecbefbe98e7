import { expect, onTestFinished, test } from 'vitest';
import { failure, shellWith } from '../cli/shell.ts';
import { clientOf, serverWith } from '../mpd/setup.ts';
import { attachPlayer, field, letterSongs } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';
import { startRelay } from '../support/relay.ts';

const NEWER_TAGS = /\b(Conductor|Grouping|Work|ComposerSort|Ensemble|Location|Movement\w*)\b/g;
const songs = letterSongs(6).map((song) => ({ ...song, tags: { ...song.tags, Composer: 'Oda Vinter' } }));

/** A real MPD that greets as an old one. As on 0.21, the empty base matches nothing and newer tags are unknown. */
async function greetingAs(version: string) {
  const mpd = await serverWith({ songs });
  const relay = await startRelay(mpd);
  onTestFinished(() => relay.close());
  relay.tamper((packet) => (packet.includes('OK MPD ') ? Buffer.from(`OK MPD ${version}\n`) : packet));
  relay.rewrite((requests) =>
    requests
      .replaceAll('(base \\"\\")', '(file == \\"\\")')
      .replace(/^(?!tagtypes).*/gm, (line) => line.replace(NEWER_TAGS, 'Unheard')),
  );
  const address = { host: '127.0.0.1', port: relay.port };
  const shell = shellWith(isolatedEnv({ MPD_HOST: address.host, MPD_PORT: `${address.port}` }));
  const queued = async () => field(await mpd.send('playlistinfo'), 'Title');
  return { address, queued, ...shell };
}

test('on MPD 0.21 the whole library can be listed, added, picked from, browsed and searched', async () => {
  const { address, queued } = await greetingAs('0.21.11');
  expect(await clientOf(address).eachSong().next()).toMatchObject({ value: { file: 'A.flac' } });
  const t = attachPlayer(address, { settings: { cache: false } });
  await t.shows('Stopped');
  await t.press(':add /<Enter>');
  await t.press(':random-add 2<Enter>');
  expect(await queued()).toHaveLength(8);
  await t.press(':browse composer<Enter>');
  expect(t.rows()).toEqual(['Oda Vinter']);
  await t.press(':browse recent<Enter>');
  expect(t.rows()).toHaveLength(2);
  const byWork = await t.context.backend.library.everything().divide('Work');
  expect(byWork.map(({ value }) => value)).toEqual(['']);
  expect((await t.context.catalogue.read())?.table.size).toBe(6);
  await t.press('7');
  expect(t.rows().join()).toMatch(/Outputs(?!.*Partitions).*Playback/);
});

test('on MPD 0.21 a search for a newer tag finds nothing, and one that only excludes finds the rest', async () => {
  const { output } = await greetingAs('0.21.11');
  const found = await Promise.all([output('search', 'conductor:x'), output('search', '-album:1')]);
  expect(found).toEqual(['', 'D.flac\nE.flac\nF.flac\n']);
});

test('an older MPD is told from Mopidy, and refused by name', async () => {
  const [{ tacet }, { address }] = await Promise.all([greetingAs('0.20.0'), greetingAs('0.19.0')]);
  for (const result of await Promise.all([tacet('status'), tacet('watch')]))
    expect(result).toEqual(failure(1, 'MPD 0.20.0 is too old: tacet needs 0.21 or later'));
  await attachPlayer(address).shows('MPD 0.19.0 is too old');
});
