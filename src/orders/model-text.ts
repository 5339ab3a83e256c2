// A fitted model as a file for people to read and edit. Built as text, because js-yaml cannot write comments.
import { counted, grouped, printable } from '../text/wording.js';
import type { BufferDefinition, ModelDefinition } from '../model/schema.js';
import { HOLDING_RATE, type Demand } from './estimate.js';
import type { FitOptions } from './fit.js';
import type { History, ItemHistory } from './history.js';

interface Source {
  readonly history: History;
  readonly demands: readonly Demand[];
  readonly summary: string;
  readonly options: FitOptions;
}

export function modelText(definition: ModelDefinition, { history, demands, summary, options }: Source): string {
  const { name, servers, visibility = 'on-visit', defaults, buffers } = definition;
  const { slot } = history.calendar;
  const guess = options.servers === undefined ? ' A guess, of one for ten items: put in your own.' : '';
  const head = [
    '# Written by backorder fit. Edit it freely.',
    `# ${oneLine(history.reading)}`,
    `# ${summary}`,
    '',
    'version: 1',
    `name: ${quoted(name!)}`,
    '',
    `# The items that can be cleared in one ${slot}, or a repeating pattern such as [3, 3, 0].${guess}`,
    `servers: ${Array.isArray(servers) ? `[${servers.join(', ')}]` : servers}`,
    '',
    '# on-visit: the dispatcher learns what is waiting only on a visit. always: it sees every backlog.',
    `visibility: ${visibility}`,
    '',
    'defaults:',
    `  capacity: ${defaults!.capacity} # the most units that can wait for one item`,
    ...(defaults!.lossCost === undefined ? [] : [`  lossCost: ${defaults!.lossCost} # per unit turned away`]),
    '',
    `# holdingCost  of one unit waiting one ${slot}: the median price × ${options.holdingRate ?? HOLDING_RATE}, or ${options.holdingRate === 0 ? 0 : 1} with no price`,
    `# probability  the share of ${slot}s with any demand`,
    `# sizes        each total that one ${slot} had, and how many had it`,
    'buffers:',
  ];
  const entries = buffers.map((entry, i) => entryText(entry, history.items[i], demands[i], slot));
  return `${head.join('\n')}\n${entries.join('\n')}`;
}

function entryText(entry: BufferDefinition, { description, price }: ItemHistory, demand: Demand, slot: string): string {
  const sizes = Object.entries(demand.sizes).map(([size, count]) => `${size}: ${count}`);
  const rows = Array.from({ length: Math.ceil(sizes.length / 12) }, (_, row) =>
    sizes.slice(12 * row, 12 * row + 12).join(', '),
  );
  const batch =
    rows.length === 1
      ? ` { sizes: { ${rows[0]} } }`
      : `\n      sizes: {\n        ${rows.join(',\n        ')}\n        }`;
  const priced = price === null ? 'no price' : `price ${Number(price.toPrecision(14))}`;
  return [
    `  - name: ${quoted(entry.name)}${description && description !== entry.name ? ` # ${oneLine(description)}` : ''}`,
    `    holdingCost: ${entry.holdingCost} # ${priced}`,
    `    arrivals: { probability: ${entry.arrivals!.probability} } # ${grouped(demand.activeSlots)} of ${counted(demand.slots, slot)}`,
    `    batch:${batch}`,
    '',
  ].join('\n');
}

/** YAML reads JSON's strings, so a name such as 007 or "no" stays text. */
function quoted(text: string): string {
  return oneLine(JSON.stringify(text));
}

/** With escapes for line ends, and for what else YAML forbids. */
function oneLine(text: string): string {
  return printable(text).replace(/[\p{Cs}\ufeff\ufffe\uffff]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
}
