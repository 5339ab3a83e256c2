import { figure, fixed, percent, withMargin } from '../../text/figures.js';
import type { Measures, RuleRow } from '../../experiment/rows.js';
import { isUnderBound } from './lineup.js';
import { html, type Content, type Markup } from '../markup.js';

export interface Column<Row> {
  readonly title: string;
  /** Null shows as a dash. A column of nothing else is left out. */
  readonly cell: (row: Row) => string | null;
}

export interface Heading<Row> {
  readonly title: string;
  readonly cell: (row: Row) => Content;
}

/** A heading for each row, then figures. A phone has room for five columns of them. */
export function table<Row>(rows: readonly Row[], heading: Heading<Row>, columns: readonly Column<Row>[]): Markup {
  const shown = columns.filter(({ cell }) => rows.some((row) => cell(row) !== null));
  const line = (row: Row): Markup =>
    html`<tr>
      <th scope="row">${heading.cell(row)}</th>
      ${shown.map(({ cell }) => html`<td>${cell(row) ?? '–'}</td>`)}
    </tr>`;
  return html`<table>
    <thead>
      <tr>
        ${[heading, ...shown].map(({ title }) => html`<th scope="col">${title}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(line)}
    </tbody>
  </table>`;
}

type Costed = Pick<RuleRow, 'cost_per_slot' | 'cost_ci95'>;

export const COST = {
  title: 'Cost per slot',
  cell: (row: Costed) => withMargin(row.cost_per_slot, row.cost_ci95),
} satisfies Column<Costed>;

/** A run that comes in under the bound has not beaten it, and is not shown so. */
export const GAP: Column<RuleRow> = {
  title: 'Above the bound',
  cell: (row) => {
    const gap = row.gap_to_bound;
    if (gap === null || isUnderBound(row)) return null;
    return gap < -1e-9 ? '≈ 0%' : percent(gap < 1e-9 ? 0 : gap);
  },
};

export const VISITS: Column<Measures> = {
  title: 'Visits per slot',
  cell: ({ visits_per_slot: visits }) => (visits < 0.01 ? figure(visits, 2) : fixed(visits, 3)),
};

export const LOST: Column<Measures> = {
  title: 'Demand turned away',
  cell: ({ lost_share }) => (lost_share === null ? null : percent(lost_share)),
};

export const MEAN_WAIT: Column<Measures> = {
  title: 'Mean wait, slots',
  cell: ({ mean_wait }) => (mean_wait === null ? null : fixed(mean_wait, 1)),
};

export const MAX_WAIT: Column<Measures> = {
  title: 'Longest wait, slots',
  cell: ({ max_wait }) => (max_wait === null ? null : figure(max_wait)),
};
