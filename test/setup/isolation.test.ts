import { execFile } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../scripts/run.mjs';
import { writeFiles } from '../../src/system/files.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

/** The project's own config, pointed at the files of a temporary folder. */
const CONFIG = `
  import config from ${JSON.stringify(join(root, 'vitest.config.ts'))};
  const [shared] = config.test.projects;
  const own = (file) => ${JSON.stringify(root)} + file;
  shared.test.setupFiles = shared.test.setupFiles.map(own);
  export default { test: { ...config.test, globalSetup: [], projects: [shared] } };`;

/** Each file notes its name and its worker, and checks in a `beforeAll` that the process is as new. */
const fileWith = (name: string, body: string) => `
  import { appendFileSync } from 'node:fs';
  import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
  appendFileSync(import.meta.dirname + '/../order', '${name} ' + process.pid + '\\n');
  const state = () => [process.env.LEAK, globalThis.leak, process.cwd() === '/', process.umask() === 0o777,
    process.exitCode, vi.isFakeTimers(), Date.now() < 1e9, process.listenerCount('SIGQUIT')];
  const found = state();
  beforeAll(() => expect(found).toEqual([undefined, undefined, false, false, undefined, false, false, 0]));
  ${body}`;

async function runVitest(bodies: Record<string, string>, ...flags: string[]) {
  const folder = temporaryFolder();
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  writeFiles(folder, [
    ['vitest.config.mjs', CONFIG],
    ...Object.entries(bodies).map(([name, body]) => [`test/${name}.test.ts`, fileWith(name, body)] as const),
  ]);
  const args = [
    join(root, 'node_modules/vitest/vitest.mjs'),
    'run',
    '--maxWorkers=1',
    '--no-cache',
    ...flags,
  ];
  const report = ['--reporter=json', '--outputFile=report.json'];
  const env = { PATH: process.env.PATH, HOME: folder };
  await new Promise((done) => execFile(process.execPath, [...args, ...report], { cwd: folder, env }, done));
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  const results: { name: string; message: string; assertionResults: { failureMessages: string[] }[] }[] =
    JSON.parse(read('report.json')).testResults;
  const runs = Array.from(read('order').matchAll(/(\w+) (\d+)/g));
  return {
    order: runs.map(([, name]) => name),
    workers: new Set(runs.map(([, , pid]) => pid)).size,
    failures: Object.fromEntries(
      results.map(({ name, message, assertionResults }) => [
        basename(name, '.test.ts'),
        [message, ...assertionResults.flatMap(({ failureMessages }) => failureMessages)]
          .join('')
          .split('\n')[0],
      ]),
    ),
  };
}

const inTest = (code: string) => `test('it', () => { ${code}; });`;

test('a leak fails the test or file that caused it, and reaches no other file', async () => {
  const ofTest = (leak: string) => `Error: This test did not restore: ${leak}`;
  const ofFile = (leak: string) => `This file did not restore: ${leak}`;
  const cases = {
    stubs: [
      inTest("vi.stubEnv('LEAK', '1').stubGlobal('leak', 1).spyOn(Date, 'now').mockReturnValue(0)"),
      '',
    ],
    lateStub: [`${inTest('')} afterAll(() => vi.stubEnv('LEAK', '1'));`, ''],
    tidy: [inTest('vi.useFakeTimers(); onTestFinished(() => vi.useRealTimers())'), ''],
    skipped: ["process.env.LEAK = '1'; test.skip('it');", ''],
    env: [inTest("process.env.LEAK = '1'"), ofTest('process.env.LEAK')],
    cwd: [inTest("process.chdir('/')"), ofTest('the working directory')],
    umask: [inTest('process.umask(0o777)'), ofTest('the umask')],
    exitCode: [inTest('process.exitCode = 3'), ofTest('process.exitCode')],
    timers: [inTest('vi.useFakeTimers()'), ofTest('fake timers')],
    clock: [inTest('vi.setSystemTime(0)'), ofTest('fake timers')],
    listener: [inTest("process.once('SIGQUIT', () => {})"), ofTest('a listener for SIGQUIT')],
    onLoad: [`process.env.LEAK = '1'; ${inTest('')}`, ofFile('process.env.LEAK')],
    inHook: [`beforeAll(() => void vi.useFakeTimers()); ${inTest('')}`, ofFile('fake timers')],
  };
  const column = (index: number) =>
    Object.fromEntries(Object.entries(cases).map(([name, row]) => [name, row[index]]));
  const { failures, workers } = await runVitest(column(0));
  expect(failures).toEqual(column(1));
  expect(workers).toBe(1);
});

test('a seed decides the order of the files, and fewer files keep that order', async () => {
  const orderOf = async (names: string, seed: number) => {
    const files = Object.fromEntries([...names].map((name) => [name, inTest('')]));
    return (await runVitest(files, '--sequence.shuffle.files', `--sequence.seed=${seed}`)).order.join('');
  };
  const first = await orderOf('abcdef', 1);
  expect(await orderOf('abcdef', 2)).not.toBe(first);
  expect(await orderOf('abcd', 1)).toBe(first.replace(/[ef]/g, ''));
});
