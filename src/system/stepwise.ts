/** Long work that yields wherever it can be interrupted. */
export type Steps<T = void> = Generator<void, T, void>;

/** Short enough that a key is not felt to wait. */
const STRETCH_MS = 3;
/** Fewer items than this are handled in one go, so short lists never wait for a later turn. */
const ITEMS_PER_STEP = 512;

export function* eachStep(length: number, visit: (index: number) => void): Steps {
  for (let index = 0; index < length; index++) {
    if (index > 0 && index % ITEMS_PER_STEP === 0) yield;
    visit(index);
  }
}

export function withoutBreaks<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function stretch<T>(steps: Steps<T>): IteratorResult<void, T> {
  const end = performance.now() + STRETCH_MS;
  let step = steps.next();
  while (!step.done && performance.now() < end) step = steps.next();
  return step;
}

/** Lets keys and replies in between. Work that needs no break gives its result at once. */
export function withBreaks<T>(steps: Steps<T>): T | Promise<T> {
  let step = stretch(steps);
  if (step.done) return step.value;
  return (async () => {
    while (!step.done) {
      await new Promise(setImmediate);
      step = stretch(steps);
    }
    return step.value;
  })();
}
