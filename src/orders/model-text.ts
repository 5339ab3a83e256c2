// A fitted model as a file for people to read and edit. Built as text, because js-yaml cannot write comments.
import { counted, grouped, printable } from '../text/wording.js';
import type { BufferDefinition, ModelDefinition } from '../model/schema.js';
import { isByWeekday, type Pattern } from '../model/weekdays.js';
import { HOLDING_RATE, type CostOptions, type Demand } from './estimate.js';
import type { History, ItemHistory } from './history.js';

interface Source {
  readonly history: History;
  readonly demands: readonly Demand[];
  readonly summary: string;
  readonly options: CostOptions & { readonly servers?: Pattern };
}

type FittedBatch = Pick<Demand, 'sizes'> | { readonly mean: number };

const DEFAULTS = {
  capacity: 'the most units that can wait for one item',
  lossCost: 'per unit turned away',
  clearLimit: 'the most units that one visit clears',
  dueWithin: 'the longest wait that is on time, in SLOTs',
  lateCost: 'per unit and SLOT past that',
};

export function modelText(definition: ModelDefinition, { history, demands, summary, options }: Source): string {
  const { name, start, currency, servers, visibility = 'on-visit', defaults = {}, buffers, record } = definition;
  const { slot } = history.calendar;
  const guess = options.servers === undefined ? ' A guess, of one for ten items: put in your own.' : '';
  const head = [
    '# Written by backorder fit. Edit it freely.',
    `# ${oneLine(history.reading)}`,
    `# ${summary}`,
    '',
    'version: 1',
    `name: ${quoted(name!)}`,
    `record: { fittedFrom: ${quoted(String(record!.fittedFrom))} }`,
    `slot: ${slot}`,
    ...(start ? [`start: ${quoted(start)} # the date of slot 1, which fixes its weekday`] : []),
    ...(currency ? [`currency: ${quoted(currency)}`] : []),
    '',
    `# The items that can be cleared in one ${slot}, or a repeating pattern such as [3, 3, 0].${guess}`,
    `servers: ${patternText(servers!)}`,
    '',
    '# on-visit: the dispatcher learns what is waiting only on a visit. always: it sees every backlog.',
    `visibility: ${visibility}`,
    '',
    'defaults:',
    ...(Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[])
      .filter((field) => defaults[field] !== undefined)
      .map((field) => `  ${field}: ${defaults[field]} # ${DEFAULTS[field].replaceAll('SLOT', slot)}`),
    '',
    `# holdingCost  of one unit waiting one ${slot}: the median price × ${options.holdingRate ?? HOLDING_RATE}, or ${options.holdingRate === 0 ? 0 : 1} with no price`,
    `# probability  the share of ${slot}s with any demand`,
    `# sizes        each total that one ${slot} had, and how many had it`,
    ...(buffers.some(({ arrivals }) => arrivals!.rate !== undefined)
      ? ['# rate, mean   orders a day and their size, where an item sells more on some weekdays than one batch holds']
      : []),
    'buffers:',
  ];
  const entries = buffers.map((entry, i) => entryText(entry, history.items[i], demands[i], slot));
  return `${head.join('\n')}\n${entries.join('\n')}`;
}

function entryText(entry: BufferDefinition, { price }: ItemHistory, demand: Demand, slot: string): string {
  const [[kind, pattern]] = Object.entries(entry.arrivals!) as [string, Pattern][];
  const priced = price === null ? 'no price' : `price ${Number(price.toPrecision(14))}`;
  return [
    `  - name: ${quoted(entry.name)}`,
    ...(entry.description ? [`    description: ${quoted(entry.description)}`] : []),
    `    holdingCost: ${entry.holdingCost} # ${priced}`,
    `    arrivals: { ${kind}: ${patternText(pattern)} } # ${grouped(demand.activeSlots)} of ${counted(demand.slots, slot)}`,
    `    batch:${batchText(entry.batch as FittedBatch)}`,
    '',
  ].join('\n');
}

function batchText(batch: FittedBatch): string {
  if ('mean' in batch) return ` { mean: ${batch.mean} }`;
  const sizes = Object.entries(batch.sizes).map(([size, count]) => `${size}: ${count}`);
  const rows = Array.from({ length: Math.ceil(sizes.length / 12) }, (_, row) =>
    sizes.slice(12 * row, 12 * row + 12).join(', '),
  );
  return rows.length === 1
    ? ` { sizes: { ${rows[0]} } }`
    : `\n      sizes: {\n        ${rows.join(',\n        ')}\n        }`;
}

function patternText(pattern: Pattern): string {
  if (!isByWeekday(pattern)) return typeof pattern === 'number' ? String(pattern) : `[${pattern.join(', ')}]`;
  const days = Object.entries(pattern).map(([name, value]) => `${name}: ${value}`);
  return `{ ${days.join(', ')} }`;
}

/** YAML reads JSON's strings, so a name such as 007 or "no" stays text. */
function quoted(text: string): string {
  return oneLine(JSON.stringify(text));
}

/** With escapes for line ends, and for what else YAML forbids. */
function oneLine(text: string): string {
  return printable(text).replace(/[\p{Cs}\ufeff\ufffe\uffff]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
}
