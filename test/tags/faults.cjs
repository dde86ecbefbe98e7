// Preloaded into the built program and its threads. FAULT="SIGNAL|full CALL N" strikes at the Nth such call on a copy.
const fs = require('node:fs');

const [kind, call, nth] = process.env.FAULT.split(' ');
const copies = new Set();
let calls = 0;

function strike(name) {
  if (name !== call || ++calls !== Number(nth)) return;
  if (kind === 'full') throw Object.assign(new Error('no space left'), { code: 'ENOSPC', syscall: name });
  process.kill(process.pid, kind);
}

for (const name of ['openSync', 'writeSync', 'futimesSync', 'fsyncSync', 'closeSync', 'renameSync']) {
  const real = fs[name];
  fs[name] = (file, ...rest) => {
    if (!copies.has(file) && !/\.tacet-.*\.tmp$/.test(file)) return real(file, ...rest);
    strike(name);
    const result = real(file, ...rest);
    if (name === 'openSync') copies.add(result);
    if (name === 'closeSync') copies.delete(file);
    strike(`after-${name}`);
    return result;
  };
}
