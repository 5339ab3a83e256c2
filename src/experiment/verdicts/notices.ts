// What a reader of a result should be told, beyond its numbers.
import { mappingOf } from '../../bandit/mapping.js';
import { counted, grouped, listed, printable, quote } from '../../text/wording.js';
import { demandChance } from '../../model/demand.js';
import type { Settings } from '../../execution/options.js';
import { floorOf, periodOf, wholeCycles } from '../../model/floor.js';
import { originOf } from '../../model/origin.js';
import { LIMITS } from '../../model/limits.js';
import { meanServers, traitsOf, type Model } from '../../model/records.js';
import { revisitWarning } from '../../simulation/revisits/warning.js';
import { TALLY } from '../../simulation/tally.js';
import { percent } from '../../text/figures.js';
import type { Measurement } from '../measure.js';
import type { Sample } from '../sample.js';
import type { AskedSettings } from '../settings.js';
import { estimate } from '../statistics.js';
import type { RuleResult } from './verdict.js';
import { describeSettings } from './wording.js';

/** The share of demand from which turning it away for nothing is worth a warning. */
const MUCH_LOST = 0.05;
/** The share of the cost from which a part cycle is worth a warning. */
const NOTABLE_PART = 0.002;
const MOST_NAMES = 8;
/** In a run with this many visits to each buffer's share, a wait as long as the run shows neglect. */
const MANY_TURNS = 50;

/** Notices by their kind, so that a sweep can give each kind once. */
export type Notices = Record<string, string | undefined>;

/** What is known before the run, and so is told then too. */
export function forewarnings(model: Model): Notices {
  return { revisit: revisitWarning(model) };
}

export function approximateNotice(model: Model): string | undefined {
  const { approximate } = mappingOf(model);
  return approximate && `The index is approximate, because ${approximate}.`;
}

export function bufferNotices(
  model: Model,
  rules: readonly string[],
  samples: readonly Sample[],
  isReplay: boolean,
): Notices {
  if (!samples[0].spec.byBuffer) return {};
  const buffers = traitsOf(model);
  const { horizon } = samples[0].spec;
  const isLong = meanServers(model) * horizon >= MANY_TURNS * buffers.length;
  const never = samples.map((): string[] => []);
  const hardly = samples.map((): string[] => []);
  const wasteful: string[] = [];
  for (const [at, sample] of samples.entries()) {
    let lostFree = 0;
    for (const [position, { name, arrivals, lossCost }] of buffers.entries()) {
      const tally = sample.bufferTally(position);
      const needsVisits =
        tally[TALLY.demanded] + tally[TALLY.left] + (tally[TALLY.received] ?? 0) > 0 ||
        (!isReplay && demandChance(arrivals) > 0);
      if (tally[TALLY.visits] === 0 && needsVisits) never[at].push(name);
      else if (isLong && tally[TALLY.maxWait] >= horizon) hardly[at].push(name);
      if (lossCost === 0) lostFree += tally[TALLY.lost] + (tally[TALLY.abandoned] ?? 0);
    }
    if (lostFree > MUCH_LOST * sample.total[TALLY.demanded])
      wasteful.push(`${printable(rules[at])} ${percent(lostFree / sample.total[TALLY.demanded])}`);
  }
  const neglect = [...neglectSentences(rules, never, 'never'), ...neglectSentences(rules, hardly, 'hardly ever')];
  return {
    neglect: neglect.length > 0 ? `${neglect.join(' ')} ${neglectRemedy(model, samples[0])}` : undefined,
    freeLoss:
      wasteful.length > 0
        ? `Much demand is ${floorOf(model).hasPatience ? 'lost' : 'turned away'} at no cost (${wasteful.join(', ')}), which flatters a rule that leaves buffers full. If lost orders matter, set lossCost.`
        : undefined,
  };
}

/** Rules that neglect the same buffers share a sentence. */
function neglectSentences(rules: readonly string[], neglected: readonly string[][], howOften: string): string[] {
  const rulesBy = new Map<string, string[]>();
  for (const [at, names] of neglected.entries()) {
    if (names.length === 0) continue;
    const which = `${counted(names.length, 'buffer')}: ${listed(names.map(quote), { most: MOST_NAMES })}`;
    rulesBy.set(which, [...(rulesBy.get(which) ?? []), printable(rules[at])]);
  }
  return [...rulesBy].map(([which, by]) => `${listed(by)} ${howOften} ${by.length > 1 ? 'visit' : 'visits'} ${which}.`);
}

function neglectRemedy(model: Model, { spec }: Sample): string {
  if (meanServers(model) === 0) return 'There are no servers.';
  if (meanServers(model) * spec.horizon < model.buffers.size) return 'The run is too short to reach every buffer.';
  return 'To have a buffer served, give it a longest gap between visits (revisitWithin) or, if it can fill, a higher lossCost.';
}

export function runNotices(asked: AskedSettings, { settings, samples, isCapped, isDrifting }: Measurement): Notices {
  const { precision, replications } = settings;
  const notices: Notices = {};
  if (precision && isCapped) {
    const widest = Math.max(
      ...samples.map(({ costs }) => estimate(costs)).map(({ mean, margin }) => (margin ? margin / mean : 0)),
    );
    const state =
      widest > precision ? `the widest interval is ±${percent(widest)}` : 'the bias of the run’s ends may exceed it';
    notices.cap = `The cap of ${grouped(LIMITS.precisionSteps)} steps a rule was hit before a precision of ${percent(precision)}: ${state}. Used ${describeSettings(settings)}. For more, set --horizon and --replications yourself.`;
  } else if (precision && !isDrifting)
    notices.precision = `Reached a precision of ${percent(precision)} with ${describeSettings(settings)}.`;
  else if (asked.warmup === 'auto')
    notices.warmup = `Used a warm-up of ${counted(settings.warmup, 'slot')}, found by MSER-5.`;
  if (isDrifting) {
    notices.drift =
      'The cost had not settled when the run ended, so it is not a long-run figure. Is a buffer that is never visited still filling, or is some demand very rare?';
  }
  if (replications === 1)
    notices.interval = 'One replication gives no interval, so a difference may be chance. Raise --replications.';
  return notices;
}

export function shortRunNotice(results: readonly RuleResult[], bound: number): string | undefined {
  if (results.every(({ cost, row }) => cost + (row.cost_ci95 ?? 0) >= bound * (1 - 1e-9))) return undefined;
  return 'The lower bound is a long-run figure. A run that starts empty, or is short, can come in under it without any rule beating it.';
}

/** A run that ends inside a cycle weighs that cycle's first slots once more than the others. */
export function partCycleWarning(
  model: Model,
  { warmup, horizon }: Settings,
  results: readonly RuleResult[],
): string | undefined {
  const period = periodOf(model);
  const part = Math.min(horizon % period, horizon < period ? Infinity : period - (horizon % period));
  // The cost of a part cycle is taken to be off by up to twice the mean, and a start from empty to last one cycle.
  const doubt = (2 * part + (warmup > 0 && warmup < period ? period - warmup : 0)) / horizon;
  const matters = ({ row }: RuleResult): boolean =>
    row.cost_per_slot > 0 && doubt > Math.max(NOTABLE_PART, (row.cost_ci95 ?? 0) / row.cost_per_slot / 2);
  if (period === 1 || !results.some(matters)) return undefined;
  const what = [model.servers.size > 1 && 'shifts', floorOf(model).hasCycles && 'demand'].filter(Boolean).join(' and ');
  const [start, length] = [Math.max(warmup, 1), horizon].map((slots) => wholeCycles(model, slots));
  const remedy =
    length % period === 0
      ? `For whole cycles, use --warmup ${start} --horizon ${length}.`
      : 'Give the lists lengths that divide each other.';
  const every = period < Infinity ? `every ${counted(period, 'slot')}` : 'only after more slots than any run has';
  return `Warning: The cycle of ${what} repeats ${every}, and this run cuts it, so the cost may be off the long-run figure by more than its interval. ${remedy}`;
}

export function fittedNotice(model: Model): string | undefined {
  if (originOf(model).definition.record?.fittedFrom === undefined) return undefined;
  return 'This model was fitted from a log. The intervals cover chance in the simulation, and not error in the model: replay tries the rules on the real orders.';
}
