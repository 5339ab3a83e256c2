import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compare, loadModel, sweep, writeReport } from '../../dist/index.js';
import { costsAgainstBound, figure2, figure3, figure4 } from './pictures.js';

/** The other CSV files are long, and run.json makes them again. */
const KEPT = ['report.html', 'summary.csv', 'run.json'];

const example = (name) => loadModel(fileURLToPath(new URL(`../../models/${name}.yaml`, import.meta.url)));

/** The text of every generated file, by its path in reports/. */
export async function reportFiles() {
  const [spareParts, eightArms] = [await example('spare-parts'), await example('figure-4')];
  const compared = await compare(spareParts);
  const staffed = await sweep(spareParts, { vary: { servers: [1, 2, 3, 4, 5, 6] }, serverCost: 12, horizon: 2000 });
  return {
    ...(await folderOf('spare-parts', compared)),
    ...(await folderOf('spare-parts-servers', staffed)),
    ...(await folderOf('figure-4', await compare(eightArms))),
    'spare-parts.svg': costsAgainstBound(compared),
    'figure-2.svg': figure2(await example('figure-2')),
    'figure-3.svg': await figure3(await example('figure-3')),
    'figure-4.svg': await figure4(eightArms),
  };
}

async function folderOf(name, result) {
  const folder = mkdtempSync(join(tmpdir(), 'backorder-reports-'));
  try {
    await writeReport(result, folder);
    return Object.fromEntries(KEPT.map((file) => [`${name}/${file}`, readFileSync(join(folder, file), 'utf8')]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
