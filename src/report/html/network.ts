// The stages as a network: what flows between them, and which holds the others up.
import type { Comparison } from '../../experiment/compare.js';
import { peakLoadOf, workOf } from '../../model/load-factor.js';
import { routesOf, type Routes } from '../../model/network.js';
import { traitsOf, type Model } from '../../model/records.js';
import { figure, percent } from '../../text/figures.js';
import { unitsOf } from '../../text/units.js';
import { grouped, listed, quote } from '../../text/wording.js';
import { chartFigure } from '../charts/draw.js';
import { boxKey, legend } from '../charts/legend.js';
import type { Entrant } from './lineup.js';
import { named, prose, section, type Content } from '../markup.js';
import { BOTTLENECK, networkChart, type Flow, type Stage } from '../charts/network-chart.js';
import { MEAN_WAIT, table } from './table.js';

const MOST_STAGES = 12;

export function networkSection({ model, settings }: Comparison, [best]: readonly Entrant[]): Content {
  const routes = routesOf(model);
  if (!routes) return null;
  const { perSlot } = unitsOf(model);
  const depths = depthsOf(routes);
  const all = [...depths].map(([position, depth]): Stage => ({ position, depth, row: best.buffers[position] }));
  const { stage: bottleneck, why } = bottleneckOf(model, all);
  const weight = (stage: Stage): number => (stage === bottleneck ? Infinity : stage.row.units_cleared);
  const kept = new Set(all.toSorted((a, b) => weight(b) - weight(a)).slice(0, MOST_STAGES));
  const stages = all.filter((stage) => kept.has(stage));
  const cleared = ({ row }: Stage): number => row.units_cleared / settings.horizon;
  const flows = stages.flatMap((from) =>
    routes[from.position].flatMap(({ to, share }): Flow[] => {
      const receiver = stages.find(({ position }) => position === to);
      return receiver ? [{ from, to: receiver, units: share * cleared(from) }] : [];
    }),
  );
  const described = flows.map(({ from, to, units }) => `${from.row.buffer} to ${to.row.buffer} ${figure(units, 3)}`);
  return section(
    'network',
    'How work flows',
    prose(
      `The arrows give the units sent on ${perSlot} under ${best.label}. What is not sent on leaves.`,
      `The bottleneck is ${quote(bottleneck.row.buffer)}: ${why}.`,
      stages.length < all.length && `Of ${grouped(all.length)} linked buffers, it and the busiest others are drawn.`,
    ),
    chartFigure(networkChart(stages, flows, bottleneck), {
      legend: legend([[boxKey(BOTTLENECK.fill, BOTTLENECK.stroke), 'The bottleneck']]),
      alternative: `Units sent on ${perSlot}: ${described.join('; ')}. The bottleneck is ${bottleneck.row.buffer}.`,
    }),
    table(stages, { title: 'Stage', cell: ({ row }) => named(row.buffer) }, [
      { title: `From outside, ${perSlot}`, cell: ({ row }) => figure(row.units_demanded / settings.horizon, 3) },
      { title: `Cleared, ${perSlot}`, cell: (stage) => figure(cleared(stage), 3) },
      { title: 'Units waiting', cell: ({ row }) => figure(row.mean_backlog, 3) },
      { title: MEAN_WAIT.title, cell: ({ row }) => MEAN_WAIT.cell(row) },
    ]),
  );
}

/** The buffers that send or receive, in the order of a breadth-first walk. A loop that nothing feeds starts at its first. */
function depthsOf(routes: Routes): Map<number, number> {
  const receivers = new Set(routes.flat().map(({ to }) => to));
  const senders = [...routes.keys()].filter((buffer) => routes[buffer].length > 0);
  const depths = new Map(senders.filter((buffer) => !receivers.has(buffer)).map((buffer) => [buffer, 0]));
  const reach = (buffer: number, depth: number, queue: number[]): number[] => {
    if (depths.has(buffer)) return queue;
    depths.set(buffer, depth);
    queue.push(buffer);
    return queue;
  };
  const walk = (queue: number[]): void => {
    for (const from of queue) for (const { to } of routes[from]) reach(to, depths.get(from)! + 1, queue);
  };
  walk([...depths.keys()]);
  for (const buffer of senders) walk(reach(buffer, 0, []));
  return depths;
}

function bottleneckOf(model: Model, stages: readonly Stage[]): { stage: Stage; why: string } {
  const most = (among: readonly Stage[], value: (stage: Stage) => number): Stage =>
    among.reduce((best, stage) => (value(stage) > value(best) ? stage : best));
  const [peak, work] = [peakLoadOf(model), workOf(model)];
  const pressed = new Set(peak?.buffers);
  const candidates = stages.filter(({ position }) => pressed.has(position));
  if (!peak || candidates.length === 0)
    return { stage: most(stages, ({ row }) => row.mean_backlog), why: 'the most units wait there' };
  const stage = most(candidates, ({ position }) => work[position]);
  const { clearLimit } = traitsOf(model)[stage.position];
  const load = percent(peak.load);
  if (peak.buffers.length === 1)
    return { stage, why: `at ${grouped(clearLimit)} a visit, it needs ${load} of the visits that it can get` };
  const whose = peak.teams.length > 0 ? listed(peak.teams.map(quote)) : 'the servers';
  return { stage, why: `it takes the most time of ${whose}, whose load is ${load}` };
}
