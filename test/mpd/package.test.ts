import { execFile } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { promisify } from 'node:util';
import { build, transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import * as library from '../../src/mpd/index.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { consumerWith, ROOT, typeCheck } from './consumer.ts';
import { serverWith } from './setup.ts';

const run = promisify(execFile);
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const words = (text: string) => text.trim().split(/\s+/).sort();

const VALUES = words(`AckCode Filter LIMITS MpdArgumentError MpdClient MpdConnectionError MpdError
  MpdProtocolError MpdServerError MpdTimeoutError SUBSYSTEMS TAG_NAMES afterCurrent beforeCurrent commands
  nameFromBytes nameToBytes resolveAddresses songId`);
const TYPES = words(`Address AddressOptions Album AudioFormat CallOptions Command Condition ConnectionEvent
  ConnectionInfo FilterInput RangeInput TagInput ConnectionState Count Cover CoverOptions Decoder Destination DirectoryEntry EachSongOptions FileEntry FilterTag
  GroupCount Inbox Listing MatchOptions Message Mode Mount MpdClientOptions MpdCommands MpdErrorKind MpdEvent
  MpdEvents Neighbor Output PageOptions PathListing PictureChunk PlayState PlaylistEntry Position QueueChange
  QueueSong Range RawReply RelativePosition ReplayGainMode ResolvedAddresses ResultOf ResultsOf SaveMode
  SearchAddOptions SearchOptions ServerConfig Song SongId SortKey Stats Status StickerFindOptions StickerMatch
  StickerType StoredPlaylist Subsystem TagName TagRow TimeRange Uri WhereFields WhereOptions`);
const MEMBERS =
  words(`address albums artists atLeast batch close connect connections cover eachQueueSong eachSong events
  listen on pages queueWhere run state storedPlaylist storedPlaylists supports version waitFor waitForAny where with`);

const manual = read('docs/library.md');
const examples = Array.from(manual.matchAll(/^```ts\n(.*?)^```$/gms), ([, code]) =>
  code.startsWith('import')
    ? code
    : `import { ${VALUES.join(', ')} } from 'tacet/mpd';\nawait using mpd = new MpdClient();\n${code}`,
);

test('the exports are the promised ones', () => {
  expect(Object.keys(library).sort()).toEqual(VALUES);
  const lists = Array.from(read('src/mpd/index.ts').matchAll(/\{([^}]*)\}/g), ([, names]) => names);
  expect(words(lists.join(' ').replace(/\btype\b|,/g, ' '))).toEqual([...VALUES, ...TYPES].sort());
});

test('a client has the promised members, and the manual names them all', () => {
  const members = new Set<string>();
  for (let at = library.MpdClient.prototype; at !== Object.prototype; at = Object.getPrototypeOf(at))
    for (const name of Object.getOwnPropertyNames(at)) members.add(name);
  members.delete('constructor');
  const table = manual.slice(manual.indexOf('| Status |'), manual.indexOf('- A song is accepted'));
  const documented = Array.from(table.matchAll(/`(\w+)`/g), ([, name]) => name);
  expect([...members].sort()).toEqual([...MEMBERS, ...documented].sort());
  expect(MEMBERS.filter((name) => !new RegExp(`[\`.]${name}\\b`).test(manual))).toEqual([]);
});

test('the built package loads nothing but Node, and holds no React', async () => {
  const folder = consumerWith({
    'main.js': "console.log(Object.keys(await import('tacet/mpd')).join(' '));",
  });
  expect(words((await run(process.execPath, ['main.js'], { cwd: folder })).stdout)).toEqual(VALUES);
  const { outputFiles } = await build({
    entryPoints: [join(folder, 'main.js')],
    bundle: true,
    platform: 'node',
    format: 'esm',
    write: false,
  });
  expect(outputFiles[0].text).toContain('command_list_ok_begin');
  expect(outputFiles[0].text).not.toMatch(/\b(?:react|ink|zustand)\b/i);
});

test('for a consumer the examples compile, and ids and positions cannot be mixed up', () => {
  const files = Object.fromEntries(examples.map((code, index) => [`example-${index}.ts`, code]));
  const folder = consumerWith({ ...files, 'usage.ts': read('test/mpd/usage.types.ts') });
  expect(typeCheck(folder)).toEqual({ status: 0, output: '' });
});

test("a consumer without Node's types is told so", () => {
  const folder = consumerWith({ 'main.ts': "export { MpdClient } from 'tacet/mpd';" });
  rmSync(join(folder, 'node_modules/@types'), { recursive: true });
  expect(typeCheck(folder).output).toContain("Cannot find type definition file for 'node'");
  expect(JSON.parse(read('package.json')).peerDependencies).toHaveProperty('@types/node');
});

test('every link in the packed README and docs leads to a packed file and heading', async () => {
  // A copy without scripts, since packing would build again under the other tests.
  const folder = temporaryFolder();
  for (const name of ['README.md', 'docs']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ ...JSON.parse(read('package.json')), scripts: {} }),
  );
  const flags = ['--dry-run', '--json', '--offline', '--no-update-notifier', '--cache', temporaryFolder()];
  const { stdout } = await run('npm', ['pack', ...flags], { cwd: folder });
  const packed: string[] = JSON.parse(stdout)[0].files.map(({ path }) => path);
  expect(packed).toContain('docs/library.md');

  const prose = (page: string) => read(page).replace(/^```.*?^```$/gms, '');
  const anchors = (page: string) =>
    Array.from(prose(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  // The contributor's guide is read in a clone, so it is the one page that need not be packed.
  const reachable = [...packed, 'CONTRIBUTING.md'];
  const links = reachable
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      Array.from(
        prose(page)
          .replace(/`[^`\n]*`/g, '')
          .matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g),
        ([, path, anchor]) => ({ page, target: path ? posix.join(posix.dirname(page), path) : page, anchor }),
      ),
    );
  expect(links).toContainEqual({ page: 'README.md', target: 'docs/library.md', anchor: '' });
  expect(
    links.filter(
      ({ target, anchor }) => !reachable.includes(target) || (anchor && !anchors(target).includes(anchor)),
    ),
  ).toEqual([]);
});

test('each mistake in the type tests is one that the compiler reports', () => {
  const parts = read('test/mpd/usage.types.ts').split('@ts-expect-error');
  const { output } = typeCheck(consumerWith({ 'usage.ts': parts.join('') }));
  expect(output.match(/^usage\.ts\(/gm)).toHaveLength(parts.length - 1);
});

test.each(examples.map((code, index) => [index + 1, code] as const))(
  'example %i of the manual prints what it says',
  async (_, code) => {
    const server = await serverWith({
      audio: true,
      files: { 'mara/cover.png': Buffer.from('89504e470d0a1a0a', 'hex') },
      songs: [
        { file: 'mara/tide.flac', tags: { Artist: "Mara's Band", Title: 'Tide' } },
        { file: 'oda/glass.flac', tags: { Artist: 'Oda Vinter', Album: 'Thaw', Title: 'Glass' } },
        { file: 'oda/orchard.flac', tags: { Artist: 'Oda Vinter', Album: 'Thaw', Title: 'Orchard' } },
      ],
    });
    const folder = consumerWith({ 'main.js': transformSync(code, { loader: 'ts', target: 'node20' }).code });
    const { stdout } = await run(process.execPath, ['main.js'], {
      cwd: folder,
      env: { MPD_HOST: server.socket },
    });
    expect(stdout.trimEnd().split('\n')).toEqual(
      Array.from(code.matchAll(/\/\/ → (.*)/g), ([, text]) => text),
    );
  },
);
