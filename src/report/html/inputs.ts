// The model, the settings and the version.
import type { Comparison } from '../../experiment/compare.js';
import { figure, percent } from '../../text/figures.js';
import type { Sweep } from '../../experiment/sweep.js';
import { describeBuffer, describeSettings } from '../../experiment/verdicts/wording.js';
import { version } from '../../input/package.js';
import { counted, grouped, listed } from '../../text/wording.js';
import { unitsOf } from '../../text/units.js';
import { meanBatch, meanDemand } from '../../model/demand.js';
import type { Arrivals, Buffer, Model } from '../../model/records.js';
import { html, named, prose, section, type Markup } from '../markup.js';
import { shortValue } from './sweep-points.js';
import { table } from './table.js';

const MOST_BUFFERS = 20;
const MOST_VALUES = 14;

export function inputsSection(result: Comparison | Sweep): Markup {
  const { model } = result;
  const vary = result.command === 'sweep' ? result.vary : {};
  const rules = [...new Set(result.summary.map(({ rule }) => rule))];
  const facts = [
    ...Object.entries(vary).map(([path, values]) => ['Varied', `${path}: ${some(values.map(shortValue))}`]),
    ...('servers' in vary ? [] : [['Servers', serversOf(model)]]),
    ...('visibility' in vary
      ? []
      : [['Contents', model.visibility === 'always' ? 'Always visible' : 'Seen on a visit']]),
    [rules.length > 1 ? 'Rules' : 'Rule', listed(rules)],
    ['Run', describeRun(result)],
    ['Made by', `backorder-sim ${version}, ${result.command}`],
  ];
  const buffers = model.buffers.take(MOST_BUFFERS).toArray();
  return section(
    'inputs',
    'The model and settings',
    html`<dl>
      ${facts.map(
        ([term, fact]) =>
          html`<dt>${term}</dt>
            <dd>${fact}</dd>`,
      )}
    </dl>`,
    prose(
      result.command === 'sweep' && 'The buffers are shown before any variation.',
      result.command === 'replay' && 'The rules plan by the demand below, but faced the recorded orders.',
      buffers.length < model.buffers.size && `These are the first ${buffers.length} of ${grouped(model.buffers.size)}.`,
      'run.json holds the whole model, and the CSV files hold the results at full precision.',
    ),
    table(
      buffers,
      {
        title: 'Buffer',
        cell: (buffer) => html`${named(describeBuffer(model, buffer.name))}<small>${traitsOf(buffer)}</small>`,
      },
      [
        { title: 'Demand, units per slot', cell: (buffer) => figure(meanDemand(buffer)) },
        { title: 'Capacity, units', cell: ({ capacity }) => (capacity === Infinity ? 'unlimited' : grouped(capacity)) },
        { title: 'Holding cost per unit and slot', cell: ({ holdingCost }) => figure(holdingCost, 6) },
        { title: 'Loss cost per unit', cell: ({ lossCost }) => figure(lossCost, 6) },
      ],
    ),
  );
}

export function describeRun(result: Comparison | Sweep): string {
  if (result.command === 'sweep') {
    const described = new Set(result.settings.map(describeSettings));
    return described.size === 1 ? `At each point, ${[...described][0]}` : 'The settings differ from point to point';
  }
  const { settings } = result;
  if (result.command === 'replay') return `${unitsOf(result.model).slots(settings.horizon)} of recorded demand`;
  return describeSettings(settings) + (settings.precision ? `, for a precision of ${percent(settings.precision)}` : '');
}

function some(values: readonly string[]): string {
  return listed(values, { most: MOST_VALUES });
}

function serversOf({ servers, teams }: Model): string {
  if (teams.size > 0)
    return some(teams.toArray().map((team) => `${team.name} ${team.servers.take(MOST_VALUES).join('/')}`));
  return servers.size === 1
    ? grouped(servers.first(0))
    : `In repeating shifts of ${some(servers.toArray().map(grouped))}`;
}

function traitsOf(buffer: Buffer): string {
  const { arrivals, batch, visitCost, initialBacklog, revisitWithin, cycle, sendTo } = buffer;
  const { clearLimit, dueWithin, lateCost, patience, changeover, changeoverCost } = buffer;
  const isFixed = batch.kind === 'sizes' && batch.sizes.size === 1;
  return [
    describeArrivals(arrivals),
    cycle.size > 0 && `on average over a cycle of ${counted(cycle.size, 'slot')}`,
    meanBatch(batch) !== 1 && `${figure(meanBatch(batch))} units each${isFixed ? '' : ' on average'}`,
    visitCost > 0 && `a visit costs ${figure(visitCost, 6)}`,
    initialBacklog > 0 && `starts with ${counted(initialBacklog, 'unit')}`,
    revisitWithin < Infinity && `at most ${counted(revisitWithin, 'slot')} between visits`,
    clearLimit < Infinity && `a visit clears up to ${grouped(clearLimit)}`,
    dueWithin < Infinity && `due within ${counted(dueWithin, 'slot')}`,
    lateCost > 0 && `a late unit costs ${figure(lateCost, 6)} a slot`,
    patience < Infinity && `given up after ${counted(patience, 'slot')}`,
    changeover > 0 && `a change-over takes ${counted(changeover, 'slot')}`,
    changeoverCost > 0 && `a change-over costs ${figure(changeoverCost, 6)}`,
    sendTo.size > 0 &&
      `sends ${listed(
        sendTo.toArray().map(([name, share]) => `${percent(share)} to ${name}`),
        { most: 4 },
      )}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function describeArrivals(arrivals: Arrivals): string {
  switch (arrivals.kind) {
    case 'probability':
      return `A batch in ${figure(100 * arrivals.probability)}% of slots`;
    case 'rate':
      return `${figure(arrivals.rate)} ${arrivals.rate === 1 ? 'batch' : 'batches'} a slot`;
    case 'markov':
      return `A batch after ${figure(100 * arrivals.afterQuiet)}% of quiet slots and ${figure(100 * arrivals.afterOrder)}% of busy ones`;
    case 'fillCurve':
      return `Fills by a curve of ${counted(arrivals.fillCurve.size, 'point')}`;
  }
}
