interface Hooks {
  instantiateWasm(imports: WebAssembly.Imports, done: (instance: object) => void, dataUrl: string): void;
}

/** Starts Yoga synchronously. Its own loader calls `fetch`, which loads an HTTP client to read a data URL. */
export function startYoga(load: (hooks: Hooks) => unknown): object {
  const assembly: Hooks = {
    instantiateWasm(imports, done, dataUrl): void {
      const bytes = Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64');
      done(new WebAssembly.Instance(new WebAssembly.Module(bytes), imports));
    },
  };
  // Emscripten adds its exports to the object that it is given.
  load(assembly);
  return assembly;
}
