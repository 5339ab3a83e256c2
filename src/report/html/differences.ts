// Each rule against the first, paired by replication.
import { dot, ruleY } from '@observablehq/plot';
import type { Comparison } from '../../experiment/compare.js';
import { excessMargin } from '../../experiment/rows.js';
import { withMargin } from '../../text/figures.js';
import { standings } from '../../experiment/verdicts/verdict.js';
import { listed } from '../../text/wording.js';
import { chartFigure } from '../charts/draw.js';
import type { Entrant } from './lineup.js';
import { prose, section, type Content } from '../markup.js';
import { MUTED } from '../charts/palette.js';
import { rowChart } from '../charts/row-chart.js';

export function differencesSection({ settings }: Comparison, lineup: readonly Entrant[]): Content {
  const first = lineup.find(({ position }) => position === 0)!;
  const others = lineup.filter((entrant) => entrant !== first);
  if (!others.some(({ row }) => row.excess_per_slot !== 0 || row.excess_ci95)) return null;

  const tied = others.filter((other) => standings([first, other], settings.precision)[1].isTied);
  const low = ({ row }: Entrant): number => row.excess_per_slot - (excessMargin(row) ?? 0);
  const high = ({ row }: Entrant): number => row.excess_per_slot + (excessMargin(row) ?? 0);
  const colour = ({ pen }: Entrant): string => pen.colour;
  const chart = rowChart({
    rows: others,
    label: ({ label }) => label,
    value: excessOf,
    reach: [0, ...others.map(low), ...others.map(high)],
    title: 'Extra cost per slot',
    guide: { x: 0, pen: { colour: MUTED } },
    marks: (y) => [
      ruleY(
        others.map((_, at) => y(at)),
        { strokeOpacity: 0.15 },
      ),
      ruleY(others, { x1: low, x2: high, y: (_, at) => y(at), stroke: colour, strokeWidth: 3 }),
      dot(others, {
        x: ({ row }: Entrant) => row.excess_per_slot,
        y: (_, at) => y(at),
        r: 5,
        stroke: colour,
        fill: (other: Entrant) => (tied.includes(other) ? 'white' : colour(other)),
      }),
    ],
  });
  const hasIntervals = others.some(({ row }) => excessMargin(row) !== null);
  const excesses = others.map((other) => `${other.label} ${excessOf(other)}`);
  return section(
    'differences',
    'How the rules differ',
    prose(
      `This is what each rule costs over ${first.label}, on the same demand.`,
      hasIntervals
        ? 'Luck that the two share cancels out, so a difference is unlikely to be chance if its 95% interval is clear of zero.'
        : 'There is only one run, so a small difference may be chance.',
      tied.length > 0
        ? `A hollow dot marks what cannot be told from zero: ${listed(tied.map(({ label }) => label))}.`
        : hasIntervals && 'Here every one is.',
    ),
    chartFigure(chart, { alternative: `Extra cost per slot over ${first.label}: ${excesses.join('; ')}.` }),
  );
}

function excessOf({ row }: Entrant): string {
  return (row.excess_per_slot > 0 ? '+' : '') + withMargin(row.excess_per_slot, excessMargin(row));
}
