import { expect, test } from 'vitest';
import { field, letterSongs, openPlayer } from '../support/player.ts';

const OUTPUTS = [
  { type: 'null', name: 'Hall' },
  { type: 'null', name: 'Kitchen' },
  { type: 'null', name: 'Attic', enabled: 'no' },
];

test('an output that plays is moved and moved back, and MPD goes on answering', async () => {
  const t = await openPlayer({ songs: letterSongs(1), audio: true, config: { audio_output: OUTPUTS } });
  if (t.context.backend.lacks('partitions')) {
    await t.press(':output move Kitchen<Enter>');
    return expect(t.footer()).toContain('0.22');
  }
  const enabledIn = async (partition: string) =>
    field(await t.mpd.send(`partition ${partition}`, 'outputs'), 'outputenabled').join('');
  const play = async (partition: string) => {
    await t.mpd.send(`partition ${partition}`, 'play');
    const elapsed = async () =>
      Number(field(await t.mpd.send(`partition ${partition}`, 'status'), 'elapsed'));
    await expect.poll(elapsed).toBeGreaterThan(0);
  };
  /** After a bare `moveoutput`, MPD never answers this. */
  const pause = async (partition: string) => {
    const reply = await t.mpd.send(`partition ${partition}`, 'pause 1', 'status');
    expect(reply).toContain('state: pause');
  };
  await t.mpd.send('newpartition kitchen', 'partition kitchen', 'add A.flac');
  await play('default');

  await t.press(':partition switch kitchen<Enter>:output move Kitchen<Enter>');
  expect(t.footer()).toContain('Moved Kitchen to partition kitchen');
  await t.press(':output move Attic<Enter>');
  expect([await enabledIn('default'), await enabledIn('kitchen')]).toEqual(['100', '10']);
  expect(await t.context.backend.mpd.status()).toMatchObject({ partition: 'kitchen' });
  await pause('default');

  await play('kitchen');
  await t.press(':partition switch default<Enter>:output move Kitchen<Enter>');
  expect([await enabledIn('default'), await enabledIn('kitchen')]).toEqual(['110', '00']);
  await pause('kitchen');
});
