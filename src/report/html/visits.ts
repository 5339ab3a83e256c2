// Who was visited when, over a short stretch of the first replication.
import { rect, ruleY } from '@observablehq/plot';
import type { Comparison } from '../../experiment/compare.js';
import { traceOf } from '../../experiment/trace.js';
import { isFeasible } from '../../experiment/verdicts/verdict.js';
import { counted, grouped } from '../../text/wording.js';
import { chartFigure } from '../charts/draw.js';
import { boxKey, legend } from '../charts/legend.js';
import { costliestFirst, type Entrant } from './lineup.js';
import { html, named, prose, section, type Content, type Markup } from '../markup.js';
import { HAIRLINE } from '../charts/palette.js';
import { rowChart } from '../charts/row-chart.js';

const MOST_SLOTS = 40;
const MOST_BUFFERS = 12;
/** Each takes another run through the warm-up. */
const MOST_RULES = 2;

const [FOUND_EMPTY, CLEARED] = [1, 2];

/** For each buffer that was visited, what happened in each slot of the stretch. */
type Visits = ReadonlyMap<string, Uint8Array>;

export async function visitsSection(comparison: Comparison, lineup: readonly Entrant[]): Promise<Content> {
  const { settings, model } = comparison;
  const slots = Math.min(MOST_SLOTS, settings.horizon);
  const rules = lineup.filter((entrant, at) => at === 0 || isFeasible(entrant)).slice(0, MOST_RULES);
  if (slots < 2) return null;
  const visits: Visits[] = [];
  for (const { position } of rules) visits.push(await visitsOf(comparison, position, slots));
  if (visits.every(({ size }) => size === 0)) return null;

  const isCut = model.buffers.size > MOST_BUFFERS;
  const ranked = costliestFirst(lineup[0].buffers).map(({ buffer }) => buffer);
  const namesFor = (made: Visits): string[] => ranked.filter((name) => !isCut || made.has(name)).slice(0, MOST_BUFFERS);
  return section(
    'visits',
    'Who was visited when',
    prose(
      `The first ${counted(slots, 'slot')}${settings.warmup > 0 ? ' after the warm-up' : ''}${settings.replications > 1 ? ' in the first replication' : ''}.`,
      rules.length < lineup.filter(isFeasible).length && 'The two rules with the lowest cost are shown.',
      isCut && `Of ${grouped(model.buffers.size)} buffers, a chart shows the costliest that its rule visited.`,
    ),
    rules.map((entrant, at) => visits[at].size > 0 && visitsFigure(entrant, visits[at], namesFor(visits[at]), slots)),
  );
}

async function visitsOf(comparison: Comparison, rule: number, slots: number): Promise<Visits> {
  const visits = new Map<string, Uint8Array>();
  for await (const rows of traceOf(comparison, rule, 1, slots)) {
    for (const { event, buffer, slot, units } of rows) {
      if (event !== 'visit') continue;
      if (!visits.has(buffer)) visits.set(buffer, new Uint8Array(slots));
      visits.get(buffer)![slot - comparison.settings.warmup - 1] = units > 0 ? CLEARED : FOUND_EMPTY;
    }
  }
  return visits;
}

function visitsFigure({ label, pen: { colour } }: Entrant, visits: Visits, names: string[], slots: number): Markup {
  const cells = names.flatMap((name, row) =>
    [...(visits.get(name) ?? [])].flatMap((found, at) => (found ? { row, slot: at + 1, found } : [])),
  );
  type Cell = (typeof cells)[number];
  const chart = rowChart({
    rows: names,
    label: (name) => name,
    reach: [0.5, slots + 0.5],
    title: 'Slot',
    isWhole: true,
    depth: 19,
    marks: (y) => [
      ruleY(
        names.map((_, row) => y(row)),
        { stroke: HAIRLINE },
      ),
      rect(cells, {
        x1: ({ slot }: Cell) => slot - 0.32,
        x2: ({ slot }: Cell) => slot + 0.32,
        y1: ({ row }: Cell) => y(row) - 5,
        y2: ({ row }: Cell) => y(row) + 5,
        fill: ({ found }: Cell) => (found === CLEARED ? colour : 'white'),
        stroke: colour,
      }),
    ],
  });
  const counts = names.map((name, at) => `${name} ${cells.filter(({ row }) => row === at).length}`);
  return chartFigure(chart, {
    caption: html`Under ${named(label)}`,
    legend: legend([
      [boxKey(colour), 'Cleared waiting units'],
      [boxKey('white', colour), 'Found it empty'],
    ]),
    alternative: `Visits by ${label} in ${counted(slots, 'slot')}: ${counts.join('; ')}.`,
  });
}
