// Stands in for `ink`. Its hooks and <Static> need what `render` here leaves out, so using one fails the build.
export { default as Box } from 'ink/build/components/Box.js';
export { default as Newline } from 'ink/build/components/Newline.js';
export { default as Spacer } from 'ink/build/components/Spacer.js';
export { default as Text } from 'ink/build/components/Text.js';
export { default as Transform } from 'ink/build/components/Transform.js';
export { default as measureElement } from 'ink/build/measure-element.js';
export { render } from './render.ts';
