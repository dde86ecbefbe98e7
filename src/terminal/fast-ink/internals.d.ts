// What the modules here use of Ink's insides. Ink does not export these; the build resolves them.

declare module 'ink/build/dom.js' {
  export function createNode(name: 'ink-root'): import('ink').DOMElement;
}

declare module 'ink/build/reconciler.js' {
  const reconciler: {
    createContainer(root: import('ink').DOMElement, tag: number, ...options: unknown[]): object;
    updateContainerSync(element: import('react').ReactNode, container: object, parent: null): void;
    flushSyncWork(): void;
  };
  export default reconciler;
}

declare module 'ink/build/renderer.js' {
  export default function renderer(root: import('ink').DOMElement, screenReader: boolean): { output: string };
}

declare module 'ink/build/components/*';
declare module 'ink/build/measure-element.js';
