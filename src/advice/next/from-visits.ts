// Each buffer's state and present demand, from a log of visits. The evidence is weighed as the rule `adaptive` weighs it.
import { banditOf } from '../../bandit/bandit.js';
import { meanDemand } from '../../model/demand.js';
import { periodOf } from '../../model/floor.js';
import { routesOf } from '../../model/network.js';
import { traitsOf, type Model } from '../../model/records.js';
import { Receipts } from '../../rules/receipts.js';
import { fromModel, onlyReceives, roundOf, slotBatch } from '../../rules/learning/beginnings.js';
import type { Finding } from '../../rules/learning/evidence.js';
import { VisitEvidence } from '../../rules/learning/visit-evidence.js';
import { withRates } from '../../rules/learning/with-rates.js';
import { warning } from '../../text/warning.js';
import { counted } from '../../text/wording.js';
import { someNames, type BufferState } from './state.js';
import type { Visit } from './visit-log.js';

/** A visit that finds a buffer full shows less than came. How much less depends on the rate, so that is found in turns. */
const REFINEMENTS = 4;

/** @param slot Today's place in the pattern of shifts. */
export function fromVisits(
  model: Model,
  visits: readonly Visit[],
  slot: number,
  notice: (message: string) => void,
): { model: Model; states: BufferState[] } {
  const span = visits[0].slotsAgo;
  const period = Math.min(periodOf(model), 2 ** 30);
  // Slots count from 1, and keep their places in the pattern.
  const today = slot + period * Math.ceil(span / period);
  const measured = new Set<number>();
  let steady = model;
  for (let turn = 0; turn < REFINEMENTS; turn++) steady = withRates(model, meanRates(steady, visits, today, measured));

  const buffers = traitsOf(model);
  const visited = new Set(visits.map(({ buffer }) => buffer));
  const names = (has: (buffer: number) => boolean): string[] =>
    buffers.flatMap(({ name }, at) => (has(at) ? [name] : []));
  const [never, once] = [names((at) => !visited.has(at)), names((at) => visited.has(at) && !measured.has(at))];
  if (never.length > 0) {
    notice(
      warning(
        `The log has no visit to ${counted(never.length, 'buffer')}: ${someNames(never)}. Each keeps the model's demand, and was taken to have waited since before the log began.`,
      ),
    );
  }
  if (once.length > 0) notice(`Kept the model's demand for ${someNames(once)}: a rate takes two visits.`);
  return {
    model: withRates(model, presentRates(steady, visits, today, measured)),
    states: statesOf(model, visits, today),
  };
}

/** Shows `read` what each visit but a buffer's first says of its demand. */
function eachFinding(
  model: Model,
  visits: readonly Visit[],
  today: number,
  rates: ArrayLike<number>,
  read: (buffer: number, finding: Finding, slot: number) => void,
): void {
  const [buffers, evidence, seen] = [traitsOf(model), new VisitEvidence(banditOf(model)), new Set<number>()];
  for (const { buffer, slotsAgo, found } of visits) {
    const [slot, cleared] = [today - slotsAgo, Math.min(found || 0, buffers[buffer].clearLimit)];
    const finding = evidence.atVisit(buffer, slot, cleared, (found || 0) - cleared, rates[buffer]);
    if (seen.has(buffer) && !Number.isNaN(found) && finding.exposure > 0) read(buffer, finding, slot);
    seen.add(buffer);
  }
}

/** Over the whole log. `measured` takes the buffers of which it says anything. */
function meanRates(model: Model, visits: readonly Visit[], today: number, measured: Set<number>): number[] {
  const buffers = traitsOf(model);
  const rates = buffers.map(meanDemand);
  const [units, slots] = [new Float64Array(rates.length), new Float64Array(rates.length)];
  eachFinding(model, visits, today, rates, (buffer, finding) => {
    units[buffer] += finding.units;
    slots[buffer] += finding.exposure;
    measured.add(buffer);
  });
  return rates.map((rate, buffer) => {
    if (slots[buffer] === 0 || onlyReceives(model, buffer)) return rate;
    // Finding nothing does not show that nothing will come: half a batch is Jeffreys' prior.
    return units[buffer] > 0
      ? units[buffer] / slots[buffer]
      : Math.min(rate, slotBatch(buffers[buffer]) / 2 / slots[buffer]);
  });
}

/** With recent visits counting for more, as far as that has foretold the finds in this log. */
function presentRates(steady: Model, visits: readonly Visit[], today: number, measured: Set<number>): number[] {
  const means = traitsOf(steady).map(meanDemand);
  const span = visits[0].slotsAgo - visits.at(-1)!.slotsAgo;
  const meanGap = (span * measured.size) / Math.max(1, visits.length - measured.size);
  const round = Math.max(Math.min(roundOf(steady), span + 1), meanGap);
  const estimator = fromModel(steady, round);
  let lastReview = today - visits[0].slotsAgo;
  eachFinding(steady, visits, today, estimator.rates, (buffer, { units, exposure, gap }, slot) => {
    if (slot - lastReview >= round / 2) {
      estimator.review(slot - lastReview);
      lastReview = slot;
    }
    estimator.observe(buffer, units, exposure, gap);
  });
  estimator.review(0);
  return means.map((mean, buffer) => (measured.has(buffer) && mean > 0 ? estimator.rates[buffer] : mean));
}

function statesOf(model: Model, visits: readonly Visit[], today: number): BufferState[] {
  const [buffers, routes] = [traitsOf(model), routesOf(model)];
  const receipts = routes && new Receipts(routes);
  const lasts = new Map<number, Visit>();
  for (const visit of visits) {
    const { buffer, slotsAgo, found } = visit;
    receipts?.noteVisit(buffer, today - slotsAgo, Math.min(found || 0, buffers[buffer].clearLimit));
    lasts.set(buffer, visit);
  }
  return buffers.map(({ name, capacity, clearLimit }, at) => {
    const { slotsAgo, found } = lasts.get(at) ?? { slotsAgo: visits[0].slotsAgo + 1, found: 0 };
    const left = Math.max(0, (found || 0) - clearLimit) + (receipts?.units[at] ?? 0);
    return {
      buffer: name,
      slotsSinceVisit: slotsAgo,
      wasFull: found >= capacity,
      leftBehind: Math.min(left, capacity),
    };
  });
}
