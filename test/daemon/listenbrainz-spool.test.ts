import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bareTrack } from '../../src/model/track.ts';
import type { Account } from '../../src/services/listenbrainz/api.ts';
import { forgetOtherPlay, noteCounted } from '../../src/services/listenbrainz/last-counted.ts';
import { Sender } from '../../src/services/listenbrainz/sender.ts';
import { Spool } from '../../src/services/listenbrainz/spool.ts';
import { metadataOf } from '../../src/services/listenbrainz/submission.ts';
import { startListenBrainz, TOKEN } from '../support/listenbrainz.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const listen = (track_name: string, after = 0) => ({
  listened_at: 1_700_000_000 + after,
  track_metadata: { artist_name: 'Marsh Choir', track_name },
});

const nameless = (track_name: string, after: number) => ({
  ...listen(track_name, after),
  track_metadata: { artist_name: 'Unknown Artist', track_name },
});

const replyWith = (status: number, body: string | object) => (response: ServerResponse) =>
  response.writeHead(status).end(typeof body === 'string' ? body : JSON.stringify(body));

function titlesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')).track_metadata.track_name);
}

function senderFor(account: Account, folder = temporaryFolder()) {
  const said: string[] = [];
  const say = (line: unknown) => void said.push(`${line}`);
  const spool = new Spool(() => folder);
  const sender = new Sender(account, spool, { say, complain: say, offerUndo: say });
  onTestFinished(() => sender.stop());
  return { sender, spool, folder, said };
}

/** Stops the clock, and holds back the timers that would not keep a process alive. */
function retries() {
  let now = Date.now();
  const waits: { ms: number; fire: () => void }[] = [];
  const real = setTimeout;
  vi.spyOn(Date, 'now').mockImplementation(() => now);
  vi.spyOn(globalThis, 'setTimeout').mockImplementation((fire: () => void, ms = 0, ...rest) => {
    if (!new Error().stack?.includes('#retry')) return real(fire, ms, ...rest);
    return { unref: () => void waits.push({ ms, fire }) } as unknown as NodeJS.Timeout;
  });
  const pass = () => {
    now += waits.at(-1)?.ms ?? 0;
    waits.at(-1)?.fire();
  };
  return { seconds: () => waits.map(({ ms }) => ms / 1000), pass };
}

test('through an outage a listen is resent unchanged, ever more slowly; an empty spool sets no timer', async () => {
  const { account, faults, requests, titles } = await startListenBrainz();
  const elsewhere = await startListenBrainz();
  const { sender, spool, folder, said } = senderFor(account);
  const { seconds, pass } = retries();
  await sender.send();
  faults.push(
    (response) => response.writeHead(503).end(TOKEN),
    (response) => response.writeHead(503).end(),
    (response) => response.destroy(),
    (response) => response.end('<html>Log in to this network'),
    (response) => response.writeHead(307, { Location: `${elsewhere.url}/1/submit-listens` }).end(),
  );
  await spool.save(listen('Tide'));
  await sender.send();
  for (let tries = 1; tries <= 5; tries++) {
    await expect.poll(seconds).toHaveLength(tries);
    pass();
  }
  await sender.send();
  expect(seconds()).toEqual([5, 10, 20, 40, 80]);
  expect(requests).toEqual(Array(6).fill({ listen_type: 'single', payload: [listen('Tide')] }));
  expect([titles(), readdirSync(folder), elsewhere.requests]).toEqual([['Tide'], [], []]);
  expect(said.join('\n')).toMatch(/^.*503.*\n.*hung up.*\n.*not one of.*\n.*307.*\n.*works again$/);
  expect(said.join()).not.toContain(TOKEN);

  faults.push((response) => response.destroy());
  sender.announce(listen('Now').track_metadata);
  await sender.send();
  expect([requests.length, seconds().length]).toEqual([7, 5]);
});

test('a 429 and a spent allowance are waited out', async () => {
  const { account, faults, requests, titles } = await startListenBrainz();
  const { sender, spool } = senderFor(account);
  const { seconds, pass } = retries();
  faults.push(
    (response) => response.writeHead(429, { 'X-RateLimit-Reset-In': '7' }).end(),
    (response, answer) => {
      response.setHeader('X-RateLimit-Remaining', '0').setHeader('X-RateLimit-Reset-In', '9');
      answer();
    },
  );
  for (const title of ['One', 'Two']) {
    await spool.save(listen(title));
    await sender.send();
    await sender.send();
    expect(requests).toHaveLength(title === 'One' ? 1 : 2);
    pass();
    await sender.send();
  }
  expect([seconds(), titles()]).toEqual([
    [7, 7, 9, 9],
    ['One', 'Two'],
  ]);
});

test('a bad listen and a damaged file are set aside, and the rest go', async () => {
  const { account, titles } = await startListenBrainz();
  const { sender, spool, folder, said } = senderFor(account);
  await spool.save(listen('One', 1), listen('Bad\0', 2), listen('Three', 3));
  writeFileSync(join(folder, '1700000000-cut.json'), '{"listened_at"');
  await sender.send();
  expect([titles(), readdirSync(folder)]).toEqual([['One', 'Three'], ['refused']]);
  const aside = join(folder, 'refused');
  expect(readdirSync(aside).map((name) => readFileSync(join(aside, name), 'utf8'))).toEqual([
    '{"listened_at"',
    JSON.stringify(listen('Bad\0', 2)),
  ]);
  expect(said).toEqual([
    `A spooled listen is damaged; it is kept in ${aside}`,
    `ListenBrainz refused "Bad␀"; it is kept in ${aside}`,
  ]);
});

test.each([
  [500, nameless('Bad', 2)],
  [409, listen('Bad', 0)],
])('a listen that Maloja answers with %i is set aside, and all others arrive', async (_, bad) => {
  const { account, listens, titles } = await startListenBrainz('maloja');
  const { sender, spool, folder, said } = senderFor(account);
  listens.push(listen('Earlier', 0));
  await spool.save(listen('One', 1), bad, listen('Three', 3), listen('Four', 4));
  await sender.send();
  expect(titles()).toEqual(['Earlier', 'One', 'Three', 'Four']);
  expect([titlesIn(folder), titlesIn(join(folder, 'refused'))]).toEqual([[], ['Bad']]);
  expect(said).toEqual([expect.stringContaining('refused "Bad"')]);
});

test('after a lost reply Maloja has each listen once', async () => {
  const { account, faults, titles } = await startListenBrainz('maloja');
  const { sender, spool, folder } = senderFor(account);
  faults.push((response, answer) => {
    response.destroy();
    answer();
  });
  await spool.save(...['One', 'Two', 'Three', 'Four'].map(listen));
  await sender.send();
  expect([titles(), titlesIn(folder).length]).toEqual([['One'], 4]);
  await sender.send();
  expect([titles(), readdirSync(folder)]).toEqual([['One', 'Two', 'Three', 'Four'], []]);
});

test('a listen that fails alone waits for another to be taken, and songs are announced meanwhile', async () => {
  const { account, requests, titles } = await startListenBrainz('maloja');
  const { sender, spool, folder, said } = senderFor(account);
  const { seconds } = retries();
  await spool.save(nameless('Bad', 1));
  await sender.send();
  sender.announce(listen('Two').track_metadata);
  await sender.send();
  expect(requests.map(({ listen_type }) => listen_type)).toEqual(['single', 'single', 'playing_now']);
  expect([titlesIn(folder), seconds(), said]).toEqual([['Bad'], [5, 10], [expect.stringContaining('500')]]);
  await spool.save(listen('Two', 2));
  await sender.send();
  expect([titles(), titlesIn(join(folder, 'refused')), seconds()]).toEqual([['Two'], ['Bad'], [5, 10]]);
});

test('a long run of bad listens does not hold up those after it', async () => {
  const { account, titles } = await startListenBrainz('maloja');
  const { sender, spool, folder } = senderFor(account);
  const album = Array.from({ length: 25 }, (_, at) => nameless('Bad', at));
  await spool.save(...album, listen('One', 31), listen('Two', 32), listen('Three', 33));
  await sender.send();
  expect([titles().sort(), titlesIn(folder)]).toEqual([['One', 'Three', 'Two'], []]);
});

test('a fault that passes sets nothing aside', async () => {
  const { account, faults, titles } = await startListenBrainz();
  const { sender, spool, folder, said } = senderFor(account);
  faults.push(replyWith(500, ''), replyWith(500, ''));
  await spool.save(...['One', 'Two', 'Three'].map(listen));
  await sender.send();
  expect([titles(), readdirSync(folder), said]).toEqual([['Three', 'One', 'Two'], [], []]);
});

test.each([
  [400, '<html>The plain HTTP request was sent to HTTPS port', 'check [listenbrainz] url'],
  [400, { message: 'Bad Request' }, 'HTTP 400'],
  [404, '<html>', 'check [listenbrainz] url'],
  [200, { code: 200, error: 'Invalid Method' }, 'check [listenbrainz] url'],
  [409, { error: TOKEN }, 'check [listenbrainz] token'],
  [413, '<html>', 'HTTP 413'],
  [500, { code: 500, error: TOKEN }, 'has a fault'],
  [
    401,
    { code: 401, error: `Your account does not have a verified email address. ${TOKEN}` },
    'verified e-mail',
  ],
  [401, { code: 401, error: 'User account is paused and is currently not accepting listens.' }, 'has paused'],
])('when every reply is %i %j, all listens wait and the cause is told once', async (status, body, cause) => {
  const { account, faults, requests, titles } = await startListenBrainz();
  const { sender, spool, folder, said } = senderFor(account);
  faults.push(...Array(100).fill(replyWith(status, body)));
  await spool.save(...Array.from({ length: 25 }, (_, at) => listen('Tide', at)));
  await sender.send();
  expect(requests.length).toBeLessThanOrEqual(20);
  await sender.send();
  expect([titlesIn(folder).length, said]).toEqual([25, [expect.stringContaining(cause)]]);
  expect(said[0]).not.toContain(TOKEN);
  faults.length = 0;
  await sender.send();
  expect([titles().length, readdirSync(folder)]).toEqual([25, []]);
});

test.each(['listenbrainz', 'maloja'] as const)('%s gets the length, also of an old listen', async (kind) => {
  const { account, listens } = await startListenBrainz(kind);
  const { sender, spool } = senderFor(account);
  const track = { ...bareTrack('a'), title: 'Tide', duration: 200.6, common: { Artist: ['Choir'] } };
  const old = { ...listen('Old').track_metadata, additional_info: { duration_ms: 300 } };
  await spool.save(
    { ...listen('', 1), track_metadata: metadataOf(track, {}) ?? expect.unreachable() },
    { ...listen('', 2), track_metadata: old },
  );
  await sender.send();
  expect(listens.map(({ track_metadata }) => track_metadata.additional_info?.duration)).toEqual([201, 1]);
});

test.each([
  [{ token: 'secret' }, 'does not accept the token'],
  [{ token: 'secret\nsecret' }, 'has a character'],
  [{ token: 'secret…' }, 'has a character'],
  [{ url: 'ftp://127.0.0.1/secret' }, 'url must be'],
])('%j is told once, without the token, and the spool is kept', async (wrong, reason) => {
  const { account, url, titles } = await startListenBrainz();
  const { sender, spool, folder, said } = senderFor({ ...account, ...wrong });
  const { seconds } = retries();
  await spool.save(listen('Tide'));
  await sender.send();
  await sender.send();
  expect([said, seconds()]).toEqual([[expect.stringContaining(reason)], []]);
  expect(said[0]).not.toContain('secret');
  await senderFor({ token: ` ${TOKEN}\n`, url: `${url}/1` }, folder).sender.send();
  expect(titles()).toEqual(['Tide']);
});

test('senders that share a spool send each listen once, and take over a claim that is too old', async () => {
  const { account, titles } = await startListenBrainz();
  const one = senderFor(account);
  const other = senderFor(account, one.folder);
  const all = Array.from({ length: 150 }, (_, at) => `${at}`);
  for (const title of all) {
    const claim = title === '7' ? `.${process.pid}-${Date.now() - 61_000}` : '';
    writeFileSync(join(one.folder, `1700000000-${title}.json${claim}`), JSON.stringify(listen(title)));
  }
  await Promise.all([one.sender.send(), other.sender.send()]);
  expect(titles().sort()).toEqual(all.sort());
});

test('a listen that the disk refuses is kept until it can be spooled', async () => {
  const { account, titles } = await startListenBrainz();
  const { sender, spool, folder, said } = senderFor(account, join(temporaryFolder(), 'spool'));
  writeFileSync(folder, '');
  await expect(spool.save(listen('Tide'))).rejects.toThrow('EEXIST');
  await sender.send();
  expect([titles(), said]).toEqual([[], [expect.stringContaining(folder)]]);
  rmSync(folder);
  await sender.send();
  expect(titles()).toEqual(['Tide']);
});

test('names are made fit to send, and only well-formed ids go along', () => {
  const track = { ...bareTrack('a'), title: `\0${'🎵'.repeat(9000)}`, common: { AlbumArtist: ['Choir'] } };
  const ids = { MUSICBRAINZ_TRACKID: ['12'], MUSICBRAINZ_ARTISTID: [`${TOKEN.toUpperCase()}/x/${TOKEN}`] };
  expect(metadataOf(track, ids)).toMatchObject({
    artist_name: 'Choir',
    track_name: `␀${'🎵'.repeat(499)}`,
    additional_info: { recording_mbid: undefined, duration: undefined, artist_mbids: [TOKEN, TOKEN] },
  });
  expect(metadataOf({ ...track, title: ' ' }, {})).toBeUndefined();
  expect(metadataOf({ ...track, common: { Name: ['A station'] } }, {})).toBeUndefined();
});

test.each([
  ['played on', { at: 300, position: 300, isUnderWay: true }, false],
  ['paused for a day', { at: 86_400, position: 250, isUnderWay: true }, false],
  ['wound back', { at: 300, position: 10, isUnderWay: true }, false],
  ['seen to start by a second tacet', { at: 0.3, position: 0, isUnderWay: false }, false],
  ['seen to start again', { at: 300, position: 0, isUnderWay: false }, true],
  ['found in its next round', { at: 1210, position: 10, isUnderWay: true }, true],
])('a counted song that is %s, %j, counts again: %s', (_, later, counts) => {
  const path = join(temporaryFolder(), 'counted.json');
  const track = { ...bareTrack('long.flac'), duration: 1200 };
  const start = Date.now() / 1000 - 240;
  expect(noteCounted(path, { track, at: start, position: 0, isUnderWay: false }, 240)).toBe(true);
  const sighting = { ...later, track, at: start + later.at };
  forgetOtherPlay(path, sighting);
  expect(noteCounted(path, sighting, 500)).toBe(counts);
});
