// Cumulative cost over time.
import type { Comparison } from '../../experiment/compare.js';
import { withMargin } from '../../text/figures.js';
import { counted } from '../../text/wording.js';
import { spread } from '../charts/axis.js';
import { chartFigure } from '../charts/draw.js';
import { legend, lineKey } from '../charts/legend.js';
import { lineChart, type Point } from '../charts/line-chart.js';
import type { Entrant } from './lineup.js';
import { prose, section, type Content } from '../markup.js';

const MOST_POINTS = 100;

export function timelineSection(comparison: Comparison, lineup: readonly Entrant[]): Content {
  const { timeline, settings } = comparison;
  if (settings.horizon < 2 || !timeline.some(({ cumulative_cost }) => cumulative_cost > 0)) return null;
  const series = lineup.map(({ row, pen, label, cost }) => {
    const points = cumulativeCost(comparison, row.rule);
    return { pen, points, label, cost, end: withMargin(points.at(-1)!.y, points.at(-1)!.margin ?? null) };
  });
  const fromTheTop = series.toSorted((a, b) => b.cost - a.cost);
  const ends = fromTheTop.map(({ label, end }) => `${label} ${end}`);
  return section(
    'timeline',
    'How the cost adds up',
    prose(
      settings.replications > 1
        ? 'The cost so far, as the mean of the replications, in the band of its 95% interval.'
        : 'The cost so far, slot by slot.',
      'A straight line means a steady cost; one that bends upward means that it is rising.',
      series.length > 1 && 'The key lists the lines from the top down.',
    ),
    chartFigure(
      lineChart({ series, xTitle: settings.warmup > 0 ? 'Slots after the warm-up' : 'Slots', yTitle: 'Cost so far' }),
      {
        legend: legend(fromTheTop.map(({ pen, label }) => [lineKey(pen), label])),
        alternative: `Cumulative cost after ${counted(settings.horizon, 'slot')}: ${ends.join('; ')}.`,
      },
    ),
  );
}

export function cumulativeCost({ timeline, settings }: Comparison, rule: string): readonly Point[] {
  const points = timeline
    .filter((row) => row.rule === rule)
    .map((row) => ({ x: row.slot - settings.warmup, y: row.cumulative_cost, margin: row.cumulative_cost_ci95 }));
  return spread([{ x: 0, y: 0 }, ...points], MOST_POINTS + 1);
}
