// `npm run reports`: rewrites the example reports and the pictures.
import { mkdirSync, writeFileSync } from 'node:fs';
import { reportFiles } from './files.js';

for (const [path, text] of Object.entries(await reportFiles())) {
  const file = new URL(`../${path}`, import.meta.url);
  mkdirSync(new URL('.', file), { recursive: true });
  writeFileSync(file, text);
  console.log(`reports/${path}`);
}
