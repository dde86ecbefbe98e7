import { configPage } from './config-page.ts';
import { keysPage } from './keys-page.ts';

export const PAGES = [
  { name: 'keys.md', text: keysPage() },
  { name: 'config.md', text: configPage() },
].map((page) => ({ ...page, file: new URL(`../../docs/${page.name}`, import.meta.url) }));
