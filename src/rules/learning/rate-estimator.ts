// The constants here were chosen on the synthetic histories of test/bench/learning.js, by worst case and by mean.
import { Regression, type Prior } from './regression.js';

/** The half-lives of the long, the middle and the short memory, in rounds. */
const HALF_LIVES = [20, 1.4, 0.35];
const MEMORIES = HALF_LIVES.length;
/** The same for the regression's cases. */
const CASE_HALF_LIFE = 8;
/** A find counts for no more than was expected, plus this many times that and a batch. One giant order is not a rate. */
const MOST_SURPRISE = 6;
const MOST_SURPRISE_IN_CASES = 4;
/** The share of the wait for a buffer's first order that counts against its rate. It may not have been on sale. */
const WAIT_SHARE = 0.3;
const REMEMBERED_GAPS = 1024;

/** The features of a buffer, all logarithms but the last. The first three are each memory's rate over the one before. */
const [BATCH, PRICE, UNSEEN] = [MEMORIES, MEMORIES + 1, MEMORIES + 2];
const FEATURES = MEMORIES + 3;

function priorsFor(isCatalogue: boolean): Prior[] {
  return [
    { mean: isCatalogue ? 0.9 : 1, deviation: 0.15 },
    { mean: 0.6, deviation: 0.4 },
    { mean: 0.2, deviation: 0.2 },
    { mean: -0.1, deviation: 0.15 },
    { mean: 0, deviation: 0.08 },
    { mean: -0.3, deviation: 0.5 },
  ];
}

/** What is known of the buffers before anything is observed. */
export interface Beginning {
  /** The slots between a buffer's visits, if all take turns. */
  readonly round: number;
  /** What a unit's wait costs in a slot. */
  readonly costs: Float64Array;
  /** The usual units of a slot with any demand. */
  readonly batches: Float64Array;
  /** Units a slot. A buffer at 0 is left out. */
  readonly rates: Float64Array;
  /** If given, the rates say nothing of single buffers, and each is shrunk to the catalogue's present mean by this many units. */
  readonly catalogueBatch?: number;
}

/**
 * Each buffer's present demand. Three fading memories give three rates, each shrunk to the longer one before it. A
 * regression over all buffers learns how far to believe each, from how well they foretold what was found next.
 */
export class RateEstimator {
  /** Units a slot. */
  readonly rates: Float64Array;
  /** By buffer and memory: the units found, and the slots that they came in. */
  private readonly units: Float64Array;
  private readonly slots: Float64Array;
  /** The slots in which a buffer that has had no order yet was seen to have none. */
  private readonly waits: Float64Array;
  private readonly isSeen: Uint8Array;
  /** What each long memory is shrunk to. */
  private readonly anchors: Float64Array;
  private readonly features: Float64Array;
  private readonly regression: Regression;
  private readonly fadings: readonly number[];
  /** By gap and memory, the share that is left. */
  private readonly fades: number[] = [];
  /** The regression only compares buffers. This brings them all to the level of the middle memory. */
  private level = 1;

  constructor(private readonly beginning: Beginning) {
    const { round, costs, batches, rates, catalogueBatch } = beginning;
    const size = rates.length;
    this.rates = rates.slice();
    this.anchors = rates.slice();
    this.units = new Float64Array(size * MEMORIES);
    this.slots = new Float64Array(size * MEMORIES);
    this.waits = new Float64Array(size);
    this.isSeen = new Uint8Array(size);
    this.features = new Float64Array(size * FEATURES);
    this.regression = new Regression(priorsFor(catalogueBatch !== undefined));
    this.fadings = HALF_LIVES.map((rounds) => Math.LN2 / (rounds * round));
    if (catalogueBatch === undefined) return;
    const priced = costs.filter((cost) => cost > 0);
    const usualPrice = priced.reduce((sum, cost) => sum + Math.log(cost), 0) / priced.length;
    for (let buffer = 0; buffer < size; buffer++) {
      this.features[buffer * FEATURES + BATCH] = Math.log(batches[buffer] / catalogueBatch);
      this.features[buffer * FEATURES + PRICE] = costs[buffer] > 0 ? Math.log(costs[buffer]) - usualPrice : 0;
    }
  }

  /**
   * The buffer gained `units` in the `gap` slots since it was last observed, a whole number from 1.
   * @param exposure The slots of mean demand that it could show in that time, which a capacity makes fewer.
   */
  observe(buffer: number, units: number, exposure: number, gap: number): void {
    const rate = this.rates[buffer];
    if (rate === 0 || !(exposure > 0)) return;
    const expected = rate * exposure;
    const allowance = expected + this.beginning.batches[buffer];
    // At its best gap a buffer costs as the root of cost times rate, so errors are weighed as they would be paid for.
    const weight = Math.sqrt(this.beginning.costs[buffer] * rate) * exposure;
    const residual = Math.min(units - expected, MOST_SURPRISE_IN_CASES * allowance) / expected;
    this.regression.add(this.features, buffer * FEATURES, residual, weight);
    const counted = this.isSeen[buffer] ? Math.min(units, expected + MOST_SURPRISE * allowance) : units;
    this.recall(buffer, counted, exposure, gap);
    this.forecast(buffer);
  }

  /** As `observe`, for what no forecast was made of. It counts from the next review. */
  recall(buffer: number, units: number, exposure: number, gap: number): void {
    const at = buffer * MEMORIES;
    if (!this.isSeen[buffer]) {
      if (units === 0 && this.beginning.catalogueBatch !== undefined) {
        this.waits[buffer] = this.waits[buffer] * this.fade(gap, 1) + exposure;
        return;
      }
      this.isSeen[buffer] = 1;
      this.slots[at] = WAIT_SHARE * this.waits[buffer];
    }
    for (let memory = 0; memory < MEMORIES; memory++) {
      const kept = this.fade(gap, memory);
      // The early part of a long gap has faded already.
      const fresh = (1 - kept) / (this.fadings[memory] * gap);
      this.units[at + memory] = kept * this.units[at + memory] + fresh * units;
      this.slots[at + memory] = kept * this.slots[at + memory] + fresh * exposure;
    }
  }

  /** Gives the buffers that have had no order a fresh start. */
  forgetWaits(): void {
    this.waits.fill(0);
    this.review(0);
  }

  /** Learns from what was observed in the `slots` since the last review, and renews every rate. */
  review(slots: number): void {
    const { rates, anchors, isSeen } = this;
    this.regression.fit(0.5 ** (slots / (CASE_HALF_LIFE * this.beginning.round)));
    if (this.beginning.catalogueBatch !== undefined) this.renewAnchors();
    this.level = 1;
    let [middles, forecasts] = [0, 0];
    for (let buffer = 0; buffer < rates.length; buffer++) {
      if (anchors[buffer] === 0) continue;
      const middle = this.forecast(buffer);
      middles += isSeen[buffer] * Math.sqrt(middle);
      forecasts += isSeen[buffer] * Math.sqrt(rates[buffer]);
    }
    this.level = forecasts > 0 ? (middles / forecasts) ** 2 : 1;
    for (let buffer = 0; buffer < rates.length; buffer++) rates[buffer] *= this.level;
  }

  /** Shrinking to the mean of the fitted slots instead would starve new items in a catalogue that grows. */
  private renewAnchors(): void {
    const { anchors } = this;
    let [units, slots] = [0, 0];
    for (let buffer = 0; buffer < anchors.length; buffer++) {
      units += this.units[buffer * MEMORIES + 1];
      slots += this.slots[buffer * MEMORIES + 1];
    }
    // A closure may last so long that all is forgotten, but the mean must not reach 0.
    const mean = (units + this.beginning.catalogueBatch!) / slots;
    if (slots > 0) for (let buffer = 0; buffer < anchors.length; buffer++) anchors[buffer] &&= mean;
  }

  /** Renews the buffer's features and rate, and gives the rate of its middle memory. */
  private forecast(buffer: number): number {
    const { features, units, slots } = this;
    const [at, anchor] = [buffer * FEATURES, this.anchors[buffer]];
    const { batches, catalogueBatch } = this.beginning;
    let middle = anchor;
    features[at + UNSEEN] = +(!this.isSeen[buffer] && catalogueBatch !== undefined);
    if (features[at + UNSEEN]) features[at] = -Math.log1p((anchor * this.waits[buffer]) / catalogueBatch!);
    else {
      for (let memory = 0, longer = anchor; memory < MEMORIES; memory++) {
        const batch = memory === 0 ? (catalogueBatch ?? batches[buffer]) : batches[buffer];
        const ratio =
          (units[buffer * MEMORIES + memory] + batch) / (slots[buffer * MEMORIES + memory] * longer + batch);
        features[at + memory] = Math.log(ratio);
        longer *= ratio;
        if (memory === 1) middle = longer;
      }
    }
    this.rates[buffer] = anchor * this.level * Math.exp(this.regression.predict(features, at));
    return middle;
  }

  private fade(gap: number, memory: number): number {
    const { fades, fadings } = this;
    if (gap >= REMEMBERED_GAPS) return Math.exp(-fadings[memory] * gap);
    while (fades.length <= gap * MEMORIES + memory)
      fades.push(Math.exp(-fadings[fades.length % MEMORIES] * Math.floor(fades.length / MEMORIES)));
    return fades[gap * MEMORIES + memory];
  }
}
