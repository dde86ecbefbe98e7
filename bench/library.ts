// Usage: npm run build && npx tsx bench/library.ts. Lists 10,000 songs with the built library and its peers.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { fileURLToPath } from 'node:url';
import { startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';

const SONGS = 10_000;
const ROUNDS = 9;
const WANTED_LEAD = 3;
const OURS = 'tacet/mpd';
const FLOOR = 'raw socket, not parsed';

/** Each connects, and gives the function that lists the queue. */
const clients: Record<string, (path: string) => Promise<() => Promise<unknown[] | undefined>>> = {
  async [FLOOR](path) {
    const socket = connect(path);
    await once(socket, 'data');
    return () =>
      new Promise((resolve) => {
        let tail = '';
        socket.removeAllListeners('data').on('data', (packet: Buffer) => {
          tail = (tail + packet.toString('latin1', Math.max(0, packet.length - 4))).slice(-4);
          if (tail === '\nOK\n') resolve(undefined);
        });
        socket.write('playlistinfo\n');
      });
  },
  async [OURS](path) {
    const { MpdClient } = await import('tacet/mpd');
    const mpd = new MpdClient({ host: path });
    await mpd.connect();
    return () => mpd.playlistInfo();
  },
  async 'mpc-js'(path) {
    const { MPC } = await import('mpc-js');
    const mpc = new MPC();
    await mpc.connectUnixSocket(path);
    return () => mpc.currentPlaylist.playlistInfo();
  },
  async mpd2(path) {
    const { default: mpd } = await import('mpd2');
    const client = await mpd.connect({ path });
    return () => client.sendCommand('playlistinfo').then(mpd.parseList.by('file'));
  },
};

function heapInUse() {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

async function measure(name: string, path: string) {
  const list = await clients[name](path);
  const before = heapInUse();
  const times: number[] = [];
  let songs: unknown[] | undefined;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    songs = await list();
    times.push(performance.now() - start);
    if (name !== FLOOR && songs?.length !== SONGS) throw new Error(`${name} listed ${songs?.length} songs`);
  }
  const kept = heapInUse() - before;
  const [first] = times;
  return { first, median: times.sort((a, b) => a - b)[ROUNDS >> 1], bytes: songs && kept / songs.length };
}

async function compare() {
  const server = await startMpd({ songs: manySongs(SONGS), config: { max_output_buffer_size: 65_536 } });
  try {
    await server.send('add many');
    // A process each, so that none pays for another's garbage.
    const rows = Object.keys(clients).map((name) => {
      const args = [...process.execArgv, '--expose-gc', fileURLToPath(import.meta.url), name, server.socket];
      return { name, ...JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) };
    });
    const [, ours, ...peers] = rows;
    console.log(
      `| ${SONGS} songs | first, ms | median of ${ROUNDS}, ms | against ${OURS} | heap a song, bytes |`,
    );
    console.log('|---|--:|--:|--:|--:|');
    for (const { name, first, median, bytes } of rows) {
      const ratio = `${(median / ours.median).toFixed(2)}×`;
      console.log(
        `| ${name} | ${first.toFixed(0)} | ${median.toFixed(0)} | ${ratio} | ${bytes?.toFixed(0) ?? ''} |`,
      );
    }
    const lead = Math.min(...peers.map(({ median }) => median)) / ours.median;
    console.log(`\n${OURS} is ${lead.toFixed(1)}× as fast as the faster peer; the aim is ${WANTED_LEAD}×.`);
    if (lead < WANTED_LEAD) process.exitCode = 1;
  } finally {
    await server.stop();
  }
}

const [name, path] = process.argv.slice(2);
if (name) process.stdout.write(JSON.stringify(await measure(name, path)), () => process.exit());
else await compare();
