// Rewrites figures.json from a built checkout of a release: node test/released/record.js FOLDER
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CASES, digests } from './cases.js';

const load = (path) => import(pathToFileURL(resolve(process.argv[2], 'dist', path)));
const [library, { traceOf }] = await Promise.all([load('index.js'), load('experiment/trace.js')]);

const recorded = { columns: {}, cases: {} };
for (const [name, make] of Object.entries(CASES)) {
  const tables = await make(library, traceOf);
  const columns = (recorded.columns[name.split(' ')[0] === 'model' ? 'model' : name] ??= {});
  for (const [table, rows] of Object.entries(tables)) columns[table] ??= Object.keys(rows[0]);
  recorded.cases[name] = digests(tables, columns);
}
writeFileSync(new URL('figures.json', import.meta.url), JSON.stringify(recorded));
