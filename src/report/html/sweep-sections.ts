// A sweep: cost against the varied field, then its points as a table.
import { figure, withMargin } from '../../text/figures.js';
import type { Sweep, SweepRow } from '../../experiment/sweep.js';
import { counted, grouped, listed } from '../../text/wording.js';
import { spread } from '../charts/axis.js';
import { chartFigure } from '../charts/draw.js';
import { boxKey, legend, lineKey } from '../charts/legend.js';
import { boundToDraw, labelOf } from './lineup.js';
import { html, named, prose, section, type Content, type Markup } from '../markup.js';
import { BOUND_PEN, pensFor } from '../charts/palette.js';
import { isOnALine, pointsToDraw, sweepLines, sweepRows, type SweepView } from './sweep-chart.js';
import { describeValues, mainPath, pointsOf, shortValue, slicesOf, thinned, type SweepPoint } from './sweep-points.js';
import { COST, GAP, LOST, MEAN_WAIT, table, type Column } from './table.js';

const MOST_SLICES = 4;
const MOST_TABLE_ROWS = 40;

export function sweepSections(sweep: Sweep): Content {
  const points = pointsOf(sweep);
  const path = mainPath(sweep);
  const others = Object.keys(sweep.vary).filter((other) => other !== path);
  const slices = slicesOf(points, others);
  const drawn = spread(slices, MOST_SLICES).map((slice) => pointsToDraw(slice, path));
  const common = { path, pens: pensFor(points[0].rows.map(({ rule }) => rule)) };
  const figures = (view: SweepView): Markup[] => sliceFigures(drawn, view, isOnALine(slices[0], path), others);

  const selection = prose(
    drawn.length < slices.length &&
      `The charts show ${drawn.length} of the ${grouped(slices.length)} combinations of ${listed(others)}, evenly spread.`,
    drawn[0].length < slices[0].length &&
      `Of the ${grouped(slices[0].length)} values of ${path}, an even spread is drawn.`,
  );
  const bounded = drawn.flat().filter(({ rows }) => rows[0].lower_bound !== null);
  return [
    sweep.serverCost !== null &&
      section(
        'total',
        'How many servers',
        prose(
          `The cost of the buffers and the servers together, with each server at ${figure(sweep.serverCost, 6)} a slot.`,
          'The ring marks the least.',
        ),
        selection,
        figures({ ...common, title: 'Total cost per slot', cost: totalOf, isTotal: true }),
      ),
    points.some(({ rows }) => rows.some(({ cost_per_slot }) => cost_per_slot > 0)) &&
      section(
        'sweep',
        sweep.serverCost === null ? 'How the cost changes' : 'The cost without the servers',
        prose(
          !('run.seed' in sweep.vary) && 'Every point was run on the same random numbers.',
          points[0].rows[0].cost_ci95 !== null &&
            'A 95% interval is drawn around each cost; it may be too thin to see.',
          bounded.length > 0 && 'No rule can cost less than the lower bound in the long run.',
          bounded.some(({ rows }) => boundToDraw(rows) === null) &&
            'It is left out where a run was too short, or too lucky, to show that.',
        ),
        selection,
        figures({ ...common, title: 'Cost per slot', cost: (row) => row.cost_per_slot, isTotal: false }),
      ),
    pointsSection(sweep, points),
  ];
}

function totalOf(row: SweepRow): number {
  return row.cost_with_servers_per_slot!;
}

function sliceFigures(slices: SweepPoint[][], view: SweepView, hasLines: boolean, others: string[]): Markup[] {
  const { path, pens, cost, title, isTotal } = view;
  const top = Math.max(...slices.flat().flatMap(({ rows }) => rows.map((row) => cost(row) + (row.cost_ci95 ?? 0))));
  const keys = [...pens].map(([rule, pen]) => [hasLines ? lineKey(pen) : boxKey(pen.colour), labelOf(rule)] as const);
  return slices.map((points) => {
    const hasBound = !isTotal && points.some(({ rows }) => boundToDraw(rows) !== null);
    const lowest = spread(points, 8).map(
      ({ leaders: [row] }) => `${withMargin(cost(row), row.cost_ci95)} at ${shortValue(row[path])}`,
    );
    return chartFigure((hasLines ? sweepLines : sweepRows)(points, view, top), {
      caption: (others.length > 0 || !hasLines) && [
        `By ${path}`,
        others.length > 0 && `, at ${describeValues(points[0], others)}`,
      ],
      legend: legend(hasBound ? [...keys, [lineKey(BOUND_PEN), 'Lower bound']] : keys),
      alternative: `${title} by ${path}. Under the cheapest rule: ${lowest.join('; ')}.`,
    });
  });
}

function pointsSection({ vary, serverCost }: Sweep, points: readonly SweepPoint[]): Markup {
  const shown = thinned(points, MOST_TABLE_ROWS);
  const heading = (point: SweepPoint): Markup => {
    const rules = listed(
      point.leaders.map(({ rule }) => labelOf(rule)),
      { most: 4 },
    );
    const values = named(describeValues(point, Object.keys(vary)));
    return html`${values}${point.isLeast && html` <mark>least total</mark>`}
      <small>${rules}${point.leaders.length > 1 && ', tied'}</small>`;
  };
  const total: Column<SweepRow> = {
    title: 'Total with servers',
    cell: (row) => (serverCost === null ? null : withMargin(totalOf(row), row.cost_ci95)),
  };
  const columns = [COST, total, GAP, LOST, MEAN_WAIT].map(({ title, cell }) => ({
    title,
    cell: ({ leaders }: SweepPoint) => cell(leaders[0]),
  }));
  return section(
    'points',
    'Point by point',
    prose(
      'The figures are those of the rule named first, which had the lowest cost at that point.',
      shown.length < points.length && `These are ${shown.length} of ${counted(points.length, 'point')}.`,
      'summary.csv has every rule at every point.',
    ),
    table(shown, { title: 'Point and rule', cell: heading }, columns),
  );
}
