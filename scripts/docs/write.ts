import { writeFileSync } from 'node:fs';
import { PAGES } from './pages.ts';

for (const { file, text } of PAGES) writeFileSync(file, text);
