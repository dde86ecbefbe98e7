import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { silentFile } from '../support/mpd-server.ts';
import { toneFile } from '../support/tones.ts';

function describePath(path: string, size: number | undefined) {
  const kind =
    size === undefined
      ? '<resourcetype><collection/></resourcetype>'
      : `<resourcetype/><getcontentlength>${size}</getcontentlength>`;
  const properties = `<prop>${kind}<getlastmodified>Tue, 14 Nov 2023 22:13:20 GMT</getlastmodified></prop>`;
  const state = '<status>HTTP/1.1 200 OK</status>';
  return `<response><href>/${encodeURI(path)}</href><propstat>${properties}${state}</propstat></response>`;
}

/** Storage that a real MPD can mount and scan. It serves the map as that changes. */
export async function startWebDav(files: ReadonlyMap<string, Buffer>, atEnd: (cleanUp: () => void) => void) {
  const server = createServer(({ method, url = '', headers }, response) => {
    const path = decodeURIComponent(url).replace(/^\/|\/$/g, '');
    const file = files.get(path);
    if (file && method === 'GET') {
      const start = Number(/\d+/.exec(headers.range ?? '')?.[0] ?? 0);
      response.writeHead(start ? 206 : 200, {
        'Accept-Ranges': 'bytes',
        'Content-Length': file.length - start,
      });
      return void response.end(file.subarray(start));
    }
    const folder = path && `${path}/`;
    const below = [...files.keys()].filter((name) => name.startsWith(folder));
    if (!file && below.length === 0) return void response.writeHead(404).end();
    const children = below.map((name) => name.slice(0, name.indexOf('/', folder.length) + 1 || undefined));
    const listed = [file ? path : folder, ...(headers.depth === '0' ? [] : new Set(children))];
    const body = listed.map((name) => describePath(name, files.get(name)?.length)).join('');
    response
      .writeHead(207, { 'Content-Type': 'text/xml' })
      .end(`<?xml version="1.0"?><multistatus xmlns="DAV:">${body}</multistatus>`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves `Far/` to mount, a station, and lists that name it. Gives the address, with its last slash. */
export async function startRadioAndStorage(atEnd: (cleanUp: () => void) => void) {
  const files = new Map(
    ['Far/1.flac', 'Far/2.flac'].map((file) => silentFile({ file, tags: { Album: 'Far' } })),
  );
  const web = `${await startWebDav(files, atEnd)}/`;
  const list = Buffer.from(`[playlist]\nFile1=${web}radio.flac\nTitle1=Harbour FM\nNumberOfEntries=1\n`);
  files.set('radio.flac', toneFile(440)).set('stations.pls', list).set('tunes', list);
  return web;
}

/** The settings that an mpd needs in order to mount, with its databases in this folder. */
export function mountingIn(folder: string) {
  mkdirSync(join(folder, 'mounts'));
  const database = [{ plugin: 'simple', path: join(folder, 'db'), cache_directory: join(folder, 'mounts') }];
  return { db_file: undefined, database };
}
