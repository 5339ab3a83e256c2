// A timetable to pin up, and what keeping to the week costs.
import { costOrReason } from '../analysis/exact-cost.js';
import { TIE } from '../analysis/solve-verdict.js';
import { weekTable, type WeekRow } from '../analysis/week-table.js';
import type { SimulationOptions } from '../execution/options.js';
import { compare } from '../experiment/compare.js';
import { askedSettings, checkOptionNames } from '../experiment/settings.js';
import { describeSettings } from '../experiment/verdicts/wording.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { percent } from '../text/figures.js';
import { unitsOf } from '../text/units.js';
import { isWarning } from '../text/warning.js';
import { counted, listed, quote } from '../text/wording.js';

/** The result of `weeklyRota`. Costs are per slot, in the long run. */
export interface WeeklyRota {
  readonly rows: readonly WeekRow[];
  readonly cost: number;
  /** Of the rule `rota`, whose timetable may have any length. */
  readonly freeCost: number;
  /** `cost` less `freeCost`. Below 0 where the week is the cheaper. */
  readonly excess: number;
  /** The half-width of the excess's 95% interval: 0 if it is exact, and null after a single replication. */
  readonly excessMargin: number | null;
  readonly isExact: boolean;
  /** The conclusion, in sentences. */
  readonly verdict: readonly string[];
  readonly notices: readonly string[];
}

type Costs = Omit<WeeklyRota, 'rows' | 'verdict'>;

const RULES = ['rota', 'weekly-rota'];
const MOST_NAMES = 8;

/**
 * A timetable by weekday, with its cost and that of the free rota. The options apply only where those must be simulated.
 * @throws InputError if the model can have no such timetable.
 */
export async function weeklyRota(model: Model, options: SimulationOptions = {}): Promise<WeeklyRota> {
  checkOptionNames(options, []);
  model = trusted(model);
  // A bad setting is refused whether or not it turns out to be needed.
  askedSettings(model, options);
  const rows = weekTable(model);
  const costs = (await exactCosts(model)) ?? (await simulatedCosts(model, options));
  return {
    rows,
    ...costs,
    verdict: verdictOf(model, costs),
    notices: [...tableNotices(model, rows), ...costs.notices],
  };
}

async function exactCosts(model: Model): Promise<Costs | undefined> {
  const costs: number[] = [];
  for (const name of RULES) {
    const found = await costOrReason({ name }, model);
    if (typeof found === 'string' || found.margin > TIE * found.cost) return undefined;
    costs.push(found.cost);
  }
  const [freeCost, cost] = costs;
  const notices = ['These costs are exact, so nothing was simulated.'];
  return { cost, freeCost, excess: cost - freeCost, excessMargin: 0, isExact: true, notices };
}

async function simulatedCosts(model: Model, options: SimulationOptions): Promise<Costs> {
  const { summary, settings, notices } = await compare(model, { ...options, rules: RULES, timeline: false });
  const [free, week] = summary;
  return {
    cost: week.cost_per_slot,
    freeCost: free.cost_per_slot,
    excess: week.excess_per_slot,
    excessMargin: week.excess_ci95,
    isExact: false,
    notices: [`Both were simulated on the same demand: ${describeSettings(settings)}.`, ...notices.filter(isWarning)],
  };
}

function verdictOf(model: Model, { cost, freeCost, excess, excessMargin, isExact }: Costs): string[] {
  const { money, roughMoney, perSlot } = unitsOf({ slot: 'day', currency: model.currency });
  const lead = `This timetable costs ${isExact ? '' : 'about '}${roughMoney(cost, 4)} ${perSlot}.`;
  const free = 'the free rota, which need not repeat by the week';
  if (Math.abs(excess) <= TIE * cost) return [lead, `That ties with ${free}.`];
  if (Math.abs(excess) <= (excessMargin ?? 0))
    return [lead, `That cannot be told apart from ${free}: the difference is ${money(excess, excessMargin)}.`];
  const gap = excessMargin ? money(Math.abs(excess), excessMargin) : roughMoney(Math.abs(excess), 3);
  const share = freeCost > 0 ? ` (${percent(Math.abs(excess) / freeCost)})` : '';
  return [lead, `That is ${gap}${share} ${excess > 0 ? 'more' : 'less'} than ${free}.`];
}

function tableNotices({ buffers }: Model, rows: readonly WeekRow[]): string[] {
  const [{ week: weeks }, visited] = [rows.at(-1)!, new Set(rows.map(({ buffer }) => buffer))];
  const left = buffers.toArray().flatMap(({ name }) => (visited.has(name) ? [] : [quote(name)]));
  return [
    weeks > 1 &&
      `Seven days have no room for all the visits that are needed, so the timetable runs for ${weeks} weeks.`,
    left.length > 0 &&
      `It leaves out ${counted(left.length, 'buffer')}, where a visit is worth less than it costs or than one elsewhere: ${listed(left, { most: MOST_NAMES })}. To have one visited, give it a longest gap between visits (revisitWithin).`,
  ].filter((notice) => notice !== false);
}
