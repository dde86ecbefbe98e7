import { Worker, type WorkerOptions } from 'node:worker_threads';

/**
 * Starts the thread whose source is `worker.ts` beside the module `here`, and whose bundle has the name given.
 * Its output is captured, so that nothing it prints can reach the screen.
 */
export function startWorker(bundle: string, here: string, options: WorkerOptions): Worker {
  const captured = { ...options, stdout: true, stderr: true };
  if (!here.endsWith('.ts')) return new Worker(new URL(bundle, here), captured);
  // Run from source, as in benchmarks, a thread needs a TypeScript loader of its own.
  const source = JSON.stringify(new URL('worker.ts', here));
  const loader = `import('tsx/esm/api').then((tsx) => tsx.tsImport(${source}, ${source}))`;
  return new Worker(loader, { ...captured, eval: true });
}
