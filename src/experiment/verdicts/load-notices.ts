// What to say of a model whose servers cannot keep up, or hardly can.
import type { Settings } from '../../execution/options.js';
import { floorOf } from '../../model/floor.js';
import { bindingLoadsOf, overloadsOf, peakLoadOf, relaxationTime, type Load } from '../../model/load-factor.js';
import { inflowsOf } from '../../model/network.js';
import { traitsOf, type Model } from '../../model/records.js';
import { figure, percent } from '../../text/figures.js';
import { unitsOf } from '../../text/units.js';
import { counted, grouped, listed, printable, quote } from '../../text/wording.js';
import type { Sample } from '../sample.js';
import { isDrifting } from '../settling.js';
import { isFeasible, type RuleResult } from './standings.js';

/** The share of the cost by which a run's halves must differ, beyond chance, for its backlog to be called unsettled. */
const NOTABLE_DRIFT = 0.03;
/** From this many relaxation times on, a run's start hardly shows in its mean. */
const LONG_RUN = 20;

const OVERLOADED =
  'The floor is overloaded, so its backlog grows for ever under any rule and there is no long-run cost.';

export function tellsOfOverload(notice: string): boolean {
  return notice.includes(OVERLOADED);
}

/** Why there is no long-run cost, with the load and what would mend it. */
export function overloadSentence(model: Model): string | undefined {
  const overloads = overloadsOf(model);
  if (overloads.length === 0) return undefined;
  const shared = overloads.find(({ buffers }) => buffers.length > 1);
  const alone = overloads.filter(({ buffers }) => buffers.length === 1);
  return [OVERLOADED, shared && sharedLoad(model, shared), alone.length > 0 && ownLoad(model, alone)]
    .filter(Boolean)
    .join(' ');
}

function sharedLoad(model: Model, { teams, work, servers, load }: Load): string {
  const whose = teams.length > 0 ? ` that only ${listed(teams.map(quote))} can do` : '';
  const isSteady = model.servers.size === 1;
  const needed = isSteady
    ? `at least ${counted(Math.floor(work + 1e-9) + 1, 'server')}`
    : `more than ${figure(work, 3)} on average`;
  const extra = floorOf(model).hasChangeovers ? ', and more for the change-overs' : '';
  const ratio = servers > 0 ? `: a load of ${load.toFixed(2)}` : '';
  return `The work${whose} would keep ${figure(work, 3)} servers busy, and ${figure(servers, 3)} ${servers === 1 ? 'is' : 'are'} on duty${isSteady ? '' : ' on average'}${ratio}. It needs ${needed}${extra}.`;
}

function ownLoad(model: Model, loads: readonly Load[]): string {
  const [{ buffers, servers, load }] = loads;
  const [{ name, clearLimit }, inflow] = [traitsOf(model)[buffers[0]], inflowsOf(model)[buffers[0]]];
  const others = loads.length > 1 ? ` The same goes for ${counted(loads.length - 1, 'other buffer')}.` : '';
  if (servers === 0) return `No server is ever on duty for ${quote(name)}.${others}`;
  const limit = Math.floor(load * clearLimit + 1e-9) + 1;
  return `${quote(name)} gets ${figure(inflow, 3)} units ${unitsOf(model).perSlot} and can clear ${figure(servers * clearLimit, 3)}: a load of ${load.toFixed(2)}. A buffer gets one server at most, so it needs a clearLimit of ${grouped(limit)} or more, or to be split in two.${others}`;
}

/** Where the backlog is capped, too much work shows as lost demand instead. */
export function cappedLoadNotice(model: Model): string | undefined {
  const peak = peakLoadOf(model);
  if (!peak || peak.load <= 1 + 1e-9 || peak.servers === 0 || overloadsOf(model).length > 0) return undefined;
  const where = peak.buffers.length === 1 ? ` at ${quote(traitsOf(model)[peak.buffers[0]].name)}` : '';
  return `The load${where} is ${peak.load.toFixed(2)}: more is demanded than visits can clear, so under any rule some of it is turned away or gives up.`;
}

/** Only with limits or change-overs can a rule fall behind for good. */
export function isGrowing(model: Model, sample: Sample): boolean {
  const { hasLimits, hasChangeovers } = floorOf(model);
  return (hasLimits || hasChangeovers) && isDrifting(sample, NOTABLE_DRIFT);
}

export function unsettledWarning(
  model: Model,
  results: readonly RuleResult[],
  { warmup, horizon }: Settings,
): string | undefined {
  if (overloadsOf(model).length > 0) return undefined;
  const [peak] = bindingLoadsOf(model) as (Load | undefined)[];
  const slow = peak ? relaxationTime(model, peak) : 0;
  if (peak && peak.load > 0.8 && warmup < slow && horizon < LONG_RUN * slow) {
    const [start, length] = [2 * slow, LONG_RUN * slow].map((slots) => Number(Math.ceil(slots).toPrecision(2)));
    return `Warning: At a load of ${percent(peak.load)} the backlog has not settled in a run this short, so the long-run cost is higher than shown. Try --warmup ${start} --horizon ${length}.`;
  }
  const growing = results.filter((result) => result.isGrowing && isFeasible(result)).map(({ row }) => row.rule);
  if (growing.length === 0) return undefined;
  return `Warning: Under ${listed(growing.map(printable))} the backlog had not settled when the run ended, so that is no long-run cost. If it grows with --horizon, the rule cannot keep up.`;
}
