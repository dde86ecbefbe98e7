// Preloaded into the built program. CRASH_AT=N kills it at the Nth moment at which something lasting happens: before
// and after each rename of a step, a playlist or a song, and before and after each command that changes the server.
const fs = require('node:fs');
const net = require('node:net');

const CHANGES =
  /^(add|addid|addtagid|clear|deleteid|moveid|swapid|prioid|rangeid|load|playid|seekid|save|rename|rm|rescan|update|playlist(add|clear|delete|move)|sticker "?(set|delete))\b/;
let left = Number(process.env.CRASH_AT);

const isNow = () => --left === 0;
const die = () => process.kill(process.pid, 'SIGKILL');

const { renameSync } = fs;
fs.renameSync = (from, to) => {
  const counts =
    /\.(step|m3u|flac)$|smart-playlists\.json$|restored-/.test(`${to}`) && !/history/.test(`${to}`);
  if (counts && isNow()) die();
  renameSync(from, to);
  if (counts && isNow()) die();
};

const { write } = net.Socket.prototype;
net.Socket.prototype.write = function (data, ...rest) {
  if (this.fd !== undefined) return write.call(this, data, ...rest);
  const lines = Buffer.from(data)
    .toString('latin1')
    .split(/(?<=\n)/);
  let list;
  for (const [index, line] of lines.entries()) {
    if (/^command_list_(ok_)?begin/.test(line)) list = [];
    list?.push(line);
    // MPD runs a list only when all of it has come.
    if (list && !line.startsWith('command_list_end')) continue;
    const changes = (list ?? [line]).some((each) => CHANGES.test(each));
    list = undefined;
    if (!changes || !isNow()) continue;
    // What a socket has taken is delivered though the sender is gone.
    while (this.writableCorked) this.uncork();
    write.call(this, Buffer.from(lines.slice(0, index + 1).join(''), 'latin1'));
    // MPD drops what it has not read of a client that has hung up.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15);
    die();
  }
  return write.call(this, data, ...rest);
};
