#!/usr/bin/env node
// Starts the program from its chunks, with V8's compiled code for them kept in the user's cache directory.
// The cache only saves time: whatever goes wrong with it, the chunks are compiled from source.
const fs = require('node:fs');
const { dirname, isAbsolute, join } = require('node:path');
const { Script } = require('node:vm');

/** A hash of all chunks, set by the build. V8 itself checks only the length of the source. */
const BUILD = '%BUILD%';
/** @type {Record<string, string>} The file that holds each chunk, set by the build. */
const FILES = JSON.parse('%FILES%');
const BUILDS_KEPT = 4;
/** By now the functions that start-up needs have been compiled, and V8 has not yet discarded them. */
const SAVE_AFTER_MS = 3000;
/** For a command that has no first screen, after which the player asks for it. */
const TIGHTEN_AFTER_MS = 300;

const { XDG_CACHE_HOME = '', HOME = '' } = process.env;
const cacheHome = [XDG_CACHE_HOME, HOME && join(HOME, '.cache')].find(isAbsolute);
const cache = cacheHome && join(cacheHome, 'tacet', 'code', `${BUILD}-${process.version}-${process.arch}`);

/** @type {Map<string, {exports: unknown}>} */
const modules = new Map();
/** @type {Record<string, Function>} The chunks of the files read so far. */
const chunks = {};
/** @type {Map<string, Script>} */
const unsaved = new Map();

/** Fresh memory is slow to touch, so the second copy is read through this. */
const scratch = Buffer.allocUnsafeSlow(1 << 16);

/**
 * @param {number} file
 * @param {Buffer} expected
 */
function continuesWith(file, expected) {
  for (let at = 0; at < expected.length; at += scratch.length) {
    const part = expected.subarray(at, at + scratch.length);
    if (!part.equals(scratch.subarray(0, fs.readSync(file, scratch)))) return false;
  }
  return true;
}

/** @param {string} name */
function readCompiled(name) {
  if (!cache) return undefined;
  let file;
  try {
    file = fs.openSync(`${cache}/${name}`, 'r');
    // This is code, so take it only from a file that nobody else could have written.
    const { uid, mode, size } = fs.fstatSync(file);
    if (uid !== process.geteuid?.() || mode & 0o022) return undefined;
    // V8 would crash on damaged data. Comparing two copies is quicker than loading a hash function.
    const compiled = Buffer.allocUnsafeSlow(size >> 1);
    return size > 1 && fs.readSync(file, compiled) === compiled.length && continuesWith(file, compiled)
      ? compiled
      : undefined;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

/** @param {string} folder */
function removeOldBuilds(folder) {
  const builds = fs.readdirSync(folder).map((name) => join(folder, name));
  builds.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
  for (const old of builds.slice(BUILDS_KEPT)) fs.rmSync(old, { recursive: true, force: true });
}

let heapIsTight = false;

/**
 * @param {boolean} tight Lets the heap grow by a fifth between collections, not up to fourfold, and keeps its young
 * part at the size that it has, where a long queue would make that 32 MB.
 */
function setHeapTight(tight) {
  require('node:v8').setFlagsFromString(
    `--heap-growing-percent=${tight ? 20 : 0} --semi-space-growth-factor=${tight ? 1 : 2}`,
  );
  heapIsTight = tight;
}

/**
 * Compiled code is only valid under the V8 flags that it was made with, and every start has the defaults.
 * @template T
 * @param {() => T} task
 */
function withDefaultFlags(task) {
  if (!heapIsTight) return task();
  setHeapTight(false);
  try {
    return task();
  } finally {
    setHeapTight(true);
  }
}

function saveCompiled() {
  if (!cacheHome || !cache || unsaved.size === 0) return;
  try {
    // Under sudo the home may be someone else's, who could not remove what we left there.
    const home = fs.existsSync(cacheHome) ? cacheHome : dirname(cacheHome);
    if (fs.statSync(home).uid !== process.geteuid?.()) return;
    fs.mkdirSync(cache, { recursive: true, mode: 0o700 });
    for (const [name, script] of unsaved) {
      const compiled = withDefaultFlags(() => script.createCachedData());
      const draft = join(cache, `${name}.${process.pid}`);
      fs.writeFileSync(draft, Buffer.concat([compiled, compiled]), { mode: 0o600, flag: 'wx' });
      fs.renameSync(draft, join(cache, name));
    }
    removeOldBuilds(dirname(cache));
  } catch {
    // A read-only or full disk costs the next start a little time, no more.
  } finally {
    unsaved.clear();
  }
}

/** @param {string} name */
function readChunks(name) {
  const filename = `${__dirname}/chunks/${name}`;
  const cachedData = readCompiled(name);
  const script = withDefaultFlags(
    () => new Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData }),
  );
  if (!cachedData || script.cachedDataRejected) {
    if (unsaved.size === 0) setTimeout(saveCompiled, SAVE_AFTER_MS).unref();
    unsaved.set(name, script);
  }
  Object.assign(chunks, script.runInThisContext());
}

/** No first screen needs this module, which takes milliseconds to load. As a prototype, it survives `import *`. */
const lazyPromises = Object.create(
  new Proxy(
    {},
    {
      get: (_, name) =>
        Reflect.get(
          withDefaultFlags(() => fs.promises),
          name,
        ),
    },
  ),
);

/** @param {string} specifier A chunk, as `./name.cjs`, or one of Node's modules. */
function load(specifier) {
  if (specifier === 'node:fs/promises') return lazyPromises;
  if (!specifier.startsWith('./')) return withDefaultFlags(() => require(specifier));
  const name = specifier.slice(2);
  let loaded = modules.get(name);
  if (!loaded) {
    if (!chunks[name]) readChunks(FILES[name]);
    loaded = { exports: {} };
    modules.set(name, loaded);
    chunks[name](loaded, load, meta);
  }
  return loaded.exports;
}

/** What the chunks see as `import.meta`. */
const meta = {
  get url() {
    return require('node:url').pathToFileURL(__filename).href;
  },
};

process.on('exit', saveCompiled);
setTimeout(setHeapTight, TIGHTEN_AFTER_MS, true).unref();
process.once('tacet:first-screen', () => setImmediate(setHeapTight, true));
// Each new thread sets the growth factor back.
process.on('worker', (worker) => worker.once('online', () => setHeapTight(true)));
load('./main.cjs');
