import type { Bandit } from '../../bandit/bandit.js';
import type { Dispatcher, VisitList } from '../../ranking/dispatcher.js';
import type { Observation } from '../rule.js';
import { ArrivalEvidence } from './arrival-evidence.js';
import { fromModel, fromPast, roundOf } from './beginnings.js';
import { hasClosedForm, inClosedForm } from './closed-form.js';
import type { Evidence } from './evidence.js';
import { ModelCheck } from './model-check.js';
import type { RateEstimator } from './rate-estimator.js';
import type { RatedDispatcher } from './rated.js';
import { replanned } from './replanned.js';
import { VisitEvidence } from './visit-evidence.js';

/** All rates are renewed after this share of a round. */
const REVIEW_SHARE = 0.5;

/**
 * The rule `adaptive` at work. With fitted slots it learns from the start. Without, it follows the model's own index for
 * as long as what it sees agrees with the model, since estimates of rates that are right already could only add noise.
 */
export class Learner implements Dispatcher {
  readonly noteChange?: (buffer: number) => void;
  private readonly evidence: Evidence;
  /** The same, where contents are visible. */
  private readonly arrivals?: ArrivalEvidence;
  private readonly check: ModelCheck;
  private readonly reviewGap: number;
  private dispatcher: Dispatcher;
  private learning?: { readonly estimator: RateEstimator; readonly ranking: RatedDispatcher };
  private slot = 0;
  private lastReview = 1;

  /** @param trusting `rule`, made ready for the model as it is. */
  constructor(
    private readonly bandit: Bandit,
    private readonly rule: 'whittle' | 'gain',
    private readonly seen: Observation,
    trusting: () => Dispatcher,
  ) {
    const { model, visible } = bandit;
    const arrivals = (this.arrivals = visible ? new ArrivalEvidence(bandit, seen) : undefined);
    this.evidence = arrivals ?? new VisitEvidence(bandit);
    this.check = new ModelCheck(model);
    this.reviewGap = Math.round(REVIEW_SHARE * roundOf(model));
    this.dispatcher = seen.past ? this.learnWith(fromPast(model, seen.past), 1) : trusting();
    this.noteChange = (buffer) => {
      arrivals?.noteChange(buffer, this.slot);
      this.dispatcher.noteChange?.(buffer);
    };
  }

  choose(slot: number, servers: number, visits: VisitList): void {
    this.slot = slot;
    if (!this.learning && this.check.isRefuted) this.dispatcher = this.learnWith(this.afterRefutation(slot), slot);
    if (this.learning && slot - this.lastReview >= this.reviewGap) this.review(slot, this.learning);
    this.dispatcher.choose(slot, servers, visits);
  }

  noteVisit(buffer: number, slot: number, cleared: number, left: number): void {
    const { evidence, arrivals, check, learning } = this;
    this.dispatcher.noteVisit?.(buffer, slot, cleared, left);
    if (!learning) return check.note(buffer, evidence.atVisit(buffer, slot, cleared, left, check.means[buffer]));
    if (arrivals) return arrivals.noteVisit(buffer, slot, cleared);
    const { estimator, ranking } = learning;
    const { units, exposure, gap } = evidence.atVisit(buffer, slot, cleared, left, estimator.rates[buffer]);
    estimator.observe(buffer, units, exposure, gap);
    ranking.noteRate(buffer);
  }

  private review(slot: number, { estimator, ranking }: NonNullable<Learner['learning']>): void {
    const { arrivals } = this;
    for (let buffer = 0; arrivals && buffer < this.bandit.size; buffer++) {
      const { units, exposure, gap } = arrivals.take(buffer, slot);
      estimator.observe(buffer, units, exposure, gap);
    }
    estimator.review(slot - this.lastReview);
    ranking.noteRates(slot);
    this.lastReview = slot;
  }

  private afterRefutation(slot: number): RateEstimator {
    const estimator = fromModel(this.bandit.model);
    for (let buffer = 0; buffer < this.bandit.size; buffer++) {
      const { units, exposure } = this.check.totals(buffer);
      if (exposure > 0) estimator.recall(buffer, units, exposure, slot);
    }
    estimator.review(0);
    return estimator;
  }

  private learnWith(estimator: RateEstimator, slot: number): Dispatcher {
    const { bandit, rule, seen } = this;
    const { rates } = estimator;
    const ranking = hasClosedForm(bandit) ? inClosedForm(bandit, seen, rates) : replanned(bandit, rule, seen, rates);
    ranking.noteRates(slot);
    this.learning = { estimator, ranking };
    this.lastReview = slot;
    return ranking;
  }
}
