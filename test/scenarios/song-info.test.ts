import { describe, expect, test } from 'vitest';
import { minorVersion } from '../support/mpd-database.ts';
import { field, letterSongs, openPlayer, type TestPlayer } from '../support/player.ts';
import { awkwardSongs } from '../support/songs.ts';

const stickers = async (t: TestPlayer) => {
  const reply = await t.mpd.send('sticker find song "" rating');
  return field(reply, 'file')
    .map((file, index) => `${file} ${field(reply, 'sticker')[index]}`)
    .sort();
};

describe('song info', () => {
  const file = `${'a long folder name/'.repeat(4)}duet.flac`;
  const tags = {
    Title: 'Duet',
    Artist: ['Oda', 'Marsh'],
    MUSICBRAINZ_TRACKID: 'abc-123',
    Comment: 'Second take',
  };

  test('it shows every tag, the format, the whole path, the rating and the playlists, and follows them', async () => {
    const t = await openPlayer({
      songs: [{ file, duration: 61, tags }, ...letterSongs(1)],
      audio: true,
      rows: 40,
      playlists: { "it's late": [file], other: ['A.flac'] },
      setup: [`add "${file}"`, `sticker set song "${file}" rating 7`],
    });
    await t.press('i');
    for (const text of [
      /Artist +Oda\n +Marsh/,
      /MB track +abc-123/,
      /Second take/,
      minorVersion() >= 22 ? /FLAC · [\d.]+ kHz · 16 bit/ : /FLAC/,
      /duet\.flac/,
      /Rating +★★★½/,
      /Length +1:01/,
      /Playlists +it's late\n\s*\n/,
    ])
      expect(t.screen()).toMatch(text);
    await t.other(`playlistadd other "${file}"`);
    await t.shows(/it's late\n +other/);
    await t.press('*5');
    await t.shows(/Rating +★★★★★/);
    await t.press('i');
    expect(t.screen()).not.toContain("it's late");
    expect(t.rows()).toEqual(['Duet']);
  });

  test('every awkward song and a stream are shown as harmless text', async () => {
    const t = await openPlayer({
      songs: awkwardSongs,
      setup: ['findadd "(file != \\"\\")"', 'add "http://127.0.0.1:1/radio"'],
    });
    t.takeOutput();
    for (const _ of t.rows()) {
      await t.press('i');
      expect(t.screen()).toContain('Path');
      expect(t.screen()).not.toMatch(/undefined|NaN/);
      await t.press('ij');
    }
    expect(t.takeOutput()).not.toMatch(/\x1b\[2J|\x1b\]52|\u202e|\u009b/);
  });

  test('on an artist it shows totals', async () => {
    const t = await openPlayer();
    await t.press('2i');
    expect(t.screen()).toMatch(/Albums +Album 1, Album 2[\s\S]*Songs +6/);
  });

  test('without a connection it shows what is known', async () => {
    const t = await openPlayer();
    await t.mpd.kill();
    await expect.poll(() => t.context.store.getState().connection.phase).toBe('down');
    await t.press('i');
    expect(t.screen()).toMatch(/Path +A\.flac/);
  });

  test.each(['i', '*3', 'gl'])('%s on an empty queue says so', async (keys) => {
    const t = await openPlayer({ setup: [] });
    await t.press(keys);
    expect(t.footer()).toMatch(/There is no/);
  });
});

describe('ratings', () => {
  test('stars are stored as 0 to 10, shown in a column only while there are some, and undone', async () => {
    const t = await openPlayer();
    expect(t.screen()).not.toContain('Rating');
    await t.press('*4j:rate 2.5<Enter>');
    expect(await stickers(t)).toEqual(['A.flac rating=8', 'B.flac rating=5']);
    expect(t.screen()).toMatch(/Rating.*\n.* ★★★★ .*\n.* ★★½ /);
    await t.press('vj*0');
    expect(await stickers(t)).toEqual(['A.flac rating=8']);
    await t.press('u');
    expect(await stickers(t)).toEqual(['A.flac rating=8', 'B.flac rating=5']);
    await t.press('uu');
    expect(await stickers(t)).toEqual([]);
    expect(t.screen()).not.toContain('Rating');
    await t.press('U');
    expect(await stickers(t)).toEqual(['A.flac rating=8']);
  });

  test("another client's ratings appear, and values that are no rating are ignored", async () => {
    const t = await openPlayer();
    await t.other(
      'sticker set song A.flac rating 10',
      'sticker set song B.flac rating great',
      'sticker set song C.flac rating 255',
    );
    await t.shows('★★★★★');
    expect([...t.context.store.getState().ratings]).toEqual([['A.flac', 10]]);
  });

  test("ratings too many for MPD's buffer are still read", async () => {
    const songs = Array.from({ length: 400 }, (_, index) => ({
      file: `${'x'.repeat(200)}${index}.flac`,
      tags: {},
    }));
    const setup = songs.map(({ file }, index) => `sticker set song ${file} rating ${(index % 10) + 1}`);
    const t = await openPlayer({ songs, setup, config: { max_output_buffer_size: '32' } });
    expect(t.context.store.getState().ratings.size).toBe(400);
  });

  test.each(['6', '2.3', 'good'])('"%s" is refused', async (text) => {
    const t = await openPlayer();
    await t.press(`:rate ${text}<Enter>`);
    expect(t.footer()).toContain('is not a rating');
    expect(await stickers(t)).toEqual([]);
  });

  test.each([
    ['no sticker database', { stickers: false, playlistDirectory: false }],
    ['no admin right', { config: { password: 'guest@read,add,control' }, password: 'guest' }],
  ])('with %s only rating says that it is off, and info works', async (_, scenario) => {
    const t = await openPlayer(scenario);
    await t.press('i');
    expect(t.screen()).toMatch(/Path +A\.flac/);
    expect(t.screen()).not.toContain('Rating');
    await t.press('i*3');
    expect(t.footer()).toContain('Ratings are off');
  });
});
