// Times `fit` on synthetic logs of a million lines and of ten million, each in a process of its own.
// Release 1.0 reads the shorter ones too. Usage: npm run bench -- logs
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomLcg } from 'd3-random';
import { pathToFileURL } from 'node:url';
import { releasedCommand } from './sections/release.js';

const [ITEMS, DAYS] = [1000, 365];
const two = (number) => String(number).padStart(2, '0');

// The second form is the harder: its dates and numbers must be judged, and its prices take a second pass.
const FORMS = {
  'ISO dates, a price per item': {
    header: 'Order,Order date,SKU,Description,Quantity,Unit price',
    line: ({ order, date, item, units }) =>
      `${order},${date.toISOString().slice(0, 19)},SKU-${item},Part number ${item},${units},${(1 + item / 20).toFixed(2)}`,
  },
  'day first, quoted, every price different': {
    header: 'Commande;Date;Code;Désignation;Qté;Prix',
    line: ({ order, date, item, units }, random) => {
      const day = `${two(date.getUTCDate())}/${two(date.getUTCMonth() + 1)}/${date.getUTCFullYear()}`;
      const price = (1 + 99 * random()).toFixed(4).replace('.', ',');
      return `"${[order, `${day} ${two(date.getUTCHours())}:00`, item, `Pièce ${item}`, `${units},000`, price].join('";"')}"`;
    },
  },
};

function writeLog(file, { header, line }, lines) {
  const random = randomLcg(0.4);
  writeFileSync(file, `${header}\n`);
  let [text, total] = ['', 0];
  for (let order = 0; order < lines; order++) {
    const date = new Date(Date.UTC(2023, 0, 1) + (order / lines) * DAYS * 86_400_000);
    const [item, units] = [Math.floor(ITEMS * random()), 1 + Math.floor(9 * random())];
    total += units;
    text += `${line({ order, date, item, units }, random)}\n`;
    if (text.length < 1e7 && order < lines - 1) continue;
    appendFileSync(file, text);
    text = '';
  }
  return total;
}

function measure(file, command = new URL('../../dist/bin/backorder.js', import.meta.url)) {
  const script = `
    const { fit } = await import(${JSON.stringify(new URL('../orders/fit.js', command))});
    const { rows } = await fit(process.argv[1]);
    const units = rows.reduce((sum, row) => sum + row.units, 0);
    console.log(JSON.stringify({ units, seconds: process.uptime(), megabytes: process.resourceUsage().maxRSS / 1000 }));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '--eval', script, file]));
}

function overRelease(file) {
  const pairs = [1, 2, 3].map(() => [measure(file), measure(file, pathToFileURL(releasedCommand()))]);
  const [now, before] = [0, 1].map((side) => Math.min(...pairs.map((pair) => pair[side].seconds)));
  return Number((now / before).toFixed(2));
}

const folder = mkdtempSync(join(tmpdir(), 'backorder-bench-'));
const file = join(folder, 'orders.csv');
const rows = [];
try {
  for (const [name, form] of Object.entries(FORMS)) {
    let first;
    for (const lines of [1e6, 1e7]) {
      const written = writeLog(file, form, lines);
      const { units, seconds, megabytes } = measure(file);
      if (units !== written) throw new Error(`The log has ${written} units, but fit found ${units}.`);
      first ??= { seconds, megabytes };
      rows.push({
        form: name,
        lines,
        'file MB': Math.round(statSync(file).size / 1e6),
        seconds: Number(seconds.toFixed(1)),
        'peak MB': Math.round(megabytes),
        'time ratio': Number((seconds / first.seconds).toFixed(1)),
        'time over the release': lines === 1e6 ? overRelease(file) : '',
        'memory ratio': Number((megabytes / first.megabytes).toFixed(2)),
      });
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
console.log(`${ITEMS} items, ${DAYS} days; Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
console.table(rows);
