// How busy each team is.
import type { Comparison } from '../../experiment/compare.js';
import { isFeasible } from '../../experiment/verdicts/verdict.js';
import { figure, percent } from '../../text/figures.js';
import { listed } from '../../text/wording.js';
import type { Entrant } from './lineup.js';
import { html, named, prose, section, type Content } from '../markup.js';
import { table } from './table.js';

const MOST_RULES = 3;

export function teamsSection({ model, teams }: Comparison, lineup: readonly Entrant[]): Content {
  if (teams.length === 0) return null;
  const rowOf = (team: string, rule: string): (typeof teams)[number] =>
    teams.find((row) => row.team === team && row.rule === rule)!;
  const rules = lineup.filter((entrant, at) => at === 0 || isFeasible(entrant)).slice(0, MOST_RULES);
  return section(
    'teams',
    'How busy the teams are',
    prose(
      'The share of its time on duty that each team spends on visits and change-overs. Where several teams could do a job, it goes to the one that serves the fewest buffers.',
    ),
    table(
      model.teams.toArray(),
      {
        title: 'Team, and what it serves',
        cell: ({ name, serves }) =>
          html`${named(name)}<small>${serves ? listed(serves.toArray(), { most: 5 }) : 'every buffer'}</small>`,
      },
      [
        { title: 'On duty, on average', cell: ({ name }) => figure(rowOf(name, rules[0].row.rule).servers, 3) },
        ...rules.map(({ label, row }) => ({
          title: `Busy under ${label}`,
          cell: ({ name }: { name: string }) => {
            const share = rowOf(name, row.rule).busy_share;
            return share === null ? null : percent(share);
          },
        })),
      ],
    ),
  );
}
