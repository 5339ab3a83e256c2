// From the settings asked for to finished samples: as given, or with a warm-up and a length found from the data.
import { floorOf, wholeCycles } from '../model/floor.js';
import { LIMITS } from '../model/limits.js';
import type { Model } from '../model/records.js';
import type { RunSpec } from '../execution/job.js';
import { pilotRun, type Pilot } from './pilot.js';
import { stepsPerSlot, type Runner } from './runner.js';
import type { Sample } from './sample.js';
import { mostSlots, type AskedSettings } from './settings.js';
import type { Settings } from '../execution/options.js';
import { isUnsettled, neverSettles } from './settling.js';
import { estimate } from './statistics.js';

/** The share of the target that the bias of a run's ends may take. */
export const BIAS_SHARE = 0.25;
/** Every period up to 10 divides it, so a short cycle that repeats exactly is measured in whole turns. */
const WHOLE_TURNS = 2520;
const FEWEST_REPLICATIONS = 10;
/** Past this many, longer replications serve better than more: they also shrink the bias. */
const PLENTY_REPLICATIONS = 100;
/** With a warm-up found from the data but no precision, the share of the cost from which a start is said to linger. */
const NOTABLE_BIAS = 0.005;
const MOST_POINTS = 200;

export interface Measurement {
  readonly samples: readonly Sample[];
  readonly settings: Settings;
  /** The cost was still drifting at the end. */
  readonly isDrifting: boolean;
  /** With a precision: the cap was hit first. */
  readonly isCapped: boolean;
}

type Outcome = Omit<Measurement, 'settings'>;

export type Recording = Pick<RunSpec, 'changes' | 'byBuffer' | 'percentiles'> & { readonly timeline: boolean };

export async function measure(
  runner: Runner,
  model: Model,
  asked: AskedSettings,
  recording: Recording,
): Promise<Measurement> {
  const { seed, estimator, precision, warmup: given } = asked;
  const { changes, timeline } = recording;
  const isFixed = precision === undefined && given !== 'auto';
  // Whether a run has settled is judged buffer by buffer.
  const byBuffer = recording.byBuffer || !isFixed;
  // Noting the cost visits every buffer, so a large model gets fewer points. An even number includes the middle.
  const points =
    timeline || runner.study.history
      ? Math.min(MOST_POINTS, 2 * Math.max(10, Math.floor(1e6 / model.buffers.size)))
      : 2;
  const specOf = (warmup: number, horizon: number): RunSpec => ({
    warmup,
    horizon,
    seed,
    estimator,
    changes,
    byBuffer,
    percentiles: recording.percentiles || !floorOf(model).isPlain,
    points: Math.min(points, horizon),
  });

  const measured = (outcome: Outcome): Measurement => {
    const [{ spec, count }] = outcome.samples;
    return { ...outcome, settings: { ...asked, warmup: spec.warmup, horizon: spec.horizon, replications: count } };
  };
  const sampleAfter = (warmup: number): Promise<readonly Sample[]> =>
    runner.sample(model, specOf(warmup, asked.horizon), asked.replications);
  if (isFixed) return measured({ samples: await sampleAfter(given), isDrifting: false, isCapped: false });

  const cap = Math.min(Math.floor(LIMITS.precisionSteps / stepsPerSlot(model)), mostSlots(model));
  const isHopeless = neverSettles(model);
  const pilot = await pilotRun(runner, model, specOf(0, 1), isHopeless ? 0 : cap / 10);
  const warmup = given === 'auto' ? Math.min(pilot.warmup, mostSlots(model) - asked.horizon) : given;
  if (precision && !isHopeless)
    return measured(await refine(runner, model, { ...asked, precision }, { pilot, warmup, cap, specOf }));

  const samples = await sampleAfter(warmup);
  const isDrifting = !pilot.isSettled || samples.some((sample) => isUnsettled(sample, model, NOTABLE_BIAS));
  return measured({ samples, isDrifting, isCapped: false });
}

interface Start {
  readonly pilot: Pilot;
  readonly warmup: number;
  /** The most slots of one rule, all replications together. */
  readonly cap: number;
  readonly specOf: (warmup: number, horizon: number) => RunSpec;
}

/** Each decision rests on finished rounds alone, so the stopping point is the same wherever the jobs ran. */
async function refine(
  runner: Runner,
  model: Model,
  asked: AskedSettings & { precision: number },
  { pilot, warmup, cap, specOf }: Start,
): Promise<Outcome> {
  const { precision } = asked;
  const fewest = Math.max(asked.replications, FEWEST_REPLICATIONS);
  const turn = 2 * wholeCycles(model, WHOLE_TURNS / 2) * pilot.stretch;
  const lengthened = (wanted: number): number => {
    const most = cap / fewest - warmup;
    return Math.max(
      wholeCycles(model, asked.horizon),
      turn * Math.min(Math.ceil(wanted / turn), Math.floor(most / turn)),
    );
  };
  const unbiasedHorizon = Math.max(asked.horizon, pilot.swing / (BIAS_SHARE * precision));
  let samples = await runner.sample(model, specOf(warmup, lengthened(unbiasedHorizon)), fewest);
  for (;;) {
    const { spec, count } = samples[0];
    const isDrifting = samples.some((sample) => isUnsettled(sample, model, 2 * BIAS_SHARE * precision));
    const shortfall = Math.max(...samples.map((sample) => shortfallOf(sample, precision)));
    if (!isDrifting && shortfall <= 1) return { samples, isDrifting, isCapped: spec.horizon < unbiasedHorizon };

    const wanted = Math.ceil(1.1 * shortfall * count);
    if (isDrifting && asked.warmup === 'auto')
      warmup = wholeCycles(model, Math.min(warmup + spec.horizon, Math.floor(cap / fewest / 2)));
    const horizon = lengthened(spec.horizon * Math.max(isDrifting ? 4 : 1, wanted / (2 * fewest)));
    // The shortfall is itself a guess, so only part of it is made up before the next look.
    const next = count + Math.ceil(count * Math.max(0.6 * (shortfall - 1), 0.08));
    const affordable = Math.min(next, LIMITS.replications, Math.floor(cap / (spec.warmup + spec.horizon)));
    if ((isDrifting || wanted > PLENTY_REPLICATIONS) && horizon >= 2 * spec.horizon) {
      samples = await runner.sample(model, specOf(warmup, horizon), fewest);
    } else if (affordable > count && !isDrifting) await runner.sample(model, spec, affordable, samples);
    else return { samples, isDrifting, isCapped: true };
  }
}

/** How many times as much data the interval needs. */
function shortfallOf({ costs }: Sample, precision: number): number {
  const { mean, margin } = estimate(costs);
  return margin ? (margin / (precision * mean)) ** 2 : 0;
}
