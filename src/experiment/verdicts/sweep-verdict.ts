// A sweep in words.
import type { Units } from '../../text/units.js';
import { counted, grouped, listed, printable } from '../../text/wording.js';
import type { Changes } from '../../model/changes.js';
import type { PointResult } from '../compare.js';
import { figure } from '../../text/figures.js';
import { cellOf, describePoint } from '../grid.js';
import type { RuleRow } from '../rows.js';
import { boundSentence, isFeasible, standings, unservedClause, type RuleResult } from './verdict.js';

export interface SweptPoint extends PointResult {
  readonly changes: Changes;
  /** The mean on duty. */
  readonly servers: number;
}

interface Choice {
  readonly point: SweptPoint;
  readonly row: RuleRow;
}

const MOST_GROUPS = 6;

/** Whether a varied path is a number of servers: the model's, or one team's. */
export function isServers(path: string): boolean {
  return /^(teams\b.*\.)?servers$/s.test(path);
}

export function sweepVerdict(
  points: readonly SweptPoint[],
  units: Units,
  serverCost?: number,
): { sentences: string[]; cheapest: Choice[] } {
  if (serverCost === undefined)
    return {
      sentences: [...overloadSentences(points), rangeSentence(points, units), ...ruleSentence(points)],
      cheapest: [],
    };
  const groups = new Map<string, SweptPoint[]>();
  for (const point of points) {
    const others = describePoint(
      Object.fromEntries(Object.entries(point.changes).filter(([path]) => !isServers(path))),
    );
    groups.set(others, [...(groups.get(others) ?? []), point]);
  }
  const staffings = [...groups].map(([others, group]) => staffing(group, serverCost, others, units));
  const shown =
    staffings.length === 1
      ? staffings[0].sentences
      : staffings.slice(0, MOST_GROUPS).map(({ sentences }) => sentences.slice(0, 2).join(' '));
  if (staffings.length > MOST_GROUPS)
    shown.push(`The table has the other ${counted(staffings.length - MOST_GROUPS, 'combination')}.`);
  return {
    sentences: [...overloadSentences(points), ...shown, ...ruleSentence(points)],
    cheapest: staffings.map(({ choice }) => choice),
  };
}

function ranking({ results, settings }: SweptPoint): ReturnType<typeof standings<RuleResult>> {
  return standings(results.some(isFeasible) ? results.filter(isFeasible) : results, settings.precision);
}

/** An overloaded point's cost is only that of the run's length, so it is weighed only where all are such. */
function keepingUp(points: readonly SweptPoint[]): readonly SweptPoint[] {
  const stable = points.filter(({ notices }) => !notices.overload);
  return stable.length > 0 ? stable : points;
}

function overloadSentences(points: readonly SweptPoint[]): string[] {
  const overloaded = points.filter(({ notices }) => notices.overload).map(({ changes }) => describePoint(changes));
  if (overloaded.length === 0) return [];
  return overloaded.length === points.length
    ? ['The floor is overloaded at every point, so these costs hold only for a run of this length.']
    : [`The floor is overloaded at ${listed(overloaded, { most: 3 })}. There is no long-run cost there to compare.`];
}

function rangeSentence(points: readonly SweptPoint[], units: Units): string {
  const ends = keepingUp(points)
    .map((point) => ({ point, row: ranking(point)[0].entry.row }))
    .sort((a, b) => a.row.cost_per_slot - b.row.cost_per_slot);
  const [least, most] = [ends[0], ends.at(-1)!].map(
    ({ point, row }) =>
      `${units.money(row.cost_per_slot, row.cost_ci95)} ${units.perSlot} at ${describePoint(point.changes)}`,
  );
  return ends.length === 1
    ? `The least cost is ${least}.`
    : `Under the cheapest rule at each point, the cost runs from ${least} to ${most}.`;
}

function ruleSentence(points: readonly SweptPoint[]): string[] {
  if (points[0].results.filter(isFeasible).length < 2) return [];
  const compared = keepingUp(points);
  const wins = new Map<string, number>();
  for (const { entry, isTied } of compared.flatMap(ranking))
    if (isTied) wins.set(entry.row.rule, (wins.get(entry.row.rule) ?? 0) + 1);
  const all = counted(compared.length, 'point');
  const counts = [...wins]
    .sort((a, b) => b[1] - a[1])
    .map(
      ([rule, count]) =>
        `${printable(rule)} at ${count === points.length ? 'every point' : `${grouped(count)} of ${all}`}`,
    );
  return [`Cheapest, or not to be told from the cheapest: ${listed(counts)}.`];
}

/** The best number of servers among points that differ in nothing else. */
function staffing(
  group: readonly SweptPoint[],
  serverCost: number,
  others: string,
  units: Units,
): { sentences: string[]; choice: Choice } {
  const entries = keepingUp(group).map((point) => {
    const [{ row, cost, costs }, wages] = [ranking(point)[0].entry, serverCost * point.servers];
    return { point, row, cost: cost + wages, costs: costs.map((each) => each + wages) };
  });
  const [{ entry: best }, ...rest] = standings(entries, group[0].settings.precision);
  const servers = ({ point: { changes } }: Choice): string =>
    !('servers' in changes)
      ? describePoint(Object.fromEntries(Object.entries(changes).filter(([path]) => isServers(path))))
      : typeof changes.servers === 'number'
        ? counted(changes.servers, 'server')
        : `the shifts ${cellOf(changes.servers)}`;

  const rules = ranking(best.point)
    .filter(({ isTied }) => isTied)
    .map(({ entry }) => printable(entry.row.rule));
  const under = rules.length > 1 ? `${listed(rules, { last: 'or' })}, which cannot be told apart` : rules[0];
  const total = `${units.money(best.cost, best.row.cost_ci95)} ${units.perSlot} in all, at ${units.labelled(figure(serverCost, 6))} a server${unservedClause(best.row).replace('but', 'but that')}`;
  const sentences = [
    `${others ? `At ${others}, the` : 'The'} least total cost is with ${servers(best)} under ${under}: ${total}.`,
  ];
  const tied = rest.filter(({ isTied }) => isTied);
  if (tied.length > 0)
    sentences.push(
      `That cannot be told apart from ${listed(
        tied.map(({ entry }) => servers(entry)),
        { most: 5, last: 'or' },
      )}.`,
    );
  else if (rest.length > 0)
    sentences.push(
      `The next best, ${servers(rest[0].entry)}, costs ${units.money(rest[0].excess.mean, rest[0].excess.margin)} ${units.perSlot} more.`,
    );

  const isMost = group.every((point) => point.servers <= best.point.servers);
  const isFewest = best.point.servers > 1 && group.every((point) => point.servers >= best.point.servers);
  if (rest.length > 0 && (isMost || isFewest))
    sentences[1] += ` No ${isMost ? 'larger' : 'smaller'} number was tried, and one may do better.`;
  if (best.point.bound)
    sentences.push(
      `With ${servers(best)}, and leaving out their cost: ${boundSentence(best.row, best.point.bound.cost, units).replace(/^In/, 'in')}`,
    );
  return { sentences, choice: best };
}

/** Each kind of notice once, as it reads at the first point that has it. */
export function sweepNotices(points: readonly SweptPoint[]): string[] {
  const kinds = new Set(points.flatMap(({ notices }) => Object.keys(notices)));
  return [...kinds].flatMap((kind) => {
    const noted = points.filter(({ notices }) => notices[kind] !== undefined);
    if (noted.length === 0) return [];
    const text = noted[0].notices[kind]!;
    if (noted.length === points.length && noted.every(({ notices }) => notices[kind] === text)) return [text];
    const more = noted.length > 1 ? ` (and likewise at ${counted(noted.length - 1, 'other point')})` : '';
    return [text.replace(/^(Warning: )?/, (warning) => `${warning}At ${describePoint(noted[0].changes)}${more}: `)];
  });
}
