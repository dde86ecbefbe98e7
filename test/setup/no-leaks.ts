// Runs before each file that shares its worker. Whatever a test or a file changes in the process is put back, so
// that later tests are not affected, and the test or file that left it changed fails.
import { aroundAll, aroundEach } from 'vitest';
import { rememberProcess, resetWorker, undoStubs } from './process-state.ts';

function failOn(leaks: string[], culprit: string) {
  if (leaks.length > 0) throw new Error(`This ${culprit} did not restore: ${leaks.join(', ')}`);
}

// No hooks run for a file that fails to load or whose tests are all skipped, so its changes may still be here.
undoStubs();
resetWorker();

// Unlike `afterEach`, this hook ends after the test's own `onTestFinished` callbacks.
aroundEach(async (runTest) => {
  undoStubs();
  const restore = rememberProcess();
  await runTest();
  undoStubs();
  failOn(restore(), 'test');
});

aroundAll(async (runFile) => {
  await runFile();
  undoStubs();
  failOn(resetWorker(), 'file');
});
