/** How to simulate. The first six override the model's `run` section; the others change no result. */
export interface SimulationOptions {
  /** The measured slots, after the warm-up. Default 10,000. */
  readonly horizon?: number;
  /** The slots run before measuring, or `auto` to find them from the data. Default: a tenth of the horizon. */
  readonly warmup?: number | 'auto';
  /** Default 20. */
  readonly replications?: number;
  /** Fixes every random number. Default 1. */
  readonly seed?: number;
  /** Charge the cost that occurred (the default), or its expectation given the ages, which varies far less. */
  readonly estimator?: 'sampled' | 'conditional';
  /** Keep going until each half-width is at most this fraction of the cost. Horizon and replications are then the least. */
  readonly precision?: number;
  /** Default: all cores. A small job stays on the calling thread, as does a rule given as an object. */
  readonly threads?: number;
  /** A `redis://` address, to run on workers there. Needs the packages bullmq and ioredis. */
  readonly queue?: string;
  /** Whether to record the cumulative cost over time. Default true. */
  readonly timeline?: boolean;
  /** Fill the columns of wait percentiles, which takes longer. Replays and models with a field of the shop floor always do. */
  readonly percentiles?: boolean;
  /** Told the share of the work that is done. It steps back when `precision` finds that more is needed. */
  readonly onProgress?: (share: number) => void;
  /** With `queue`: told of a wait for workers, or of jobs that are reused. That is no part of the result. */
  readonly onNotice?: (message: string) => void;
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** What a run was made with. */
export interface Settings {
  readonly horizon: number;
  readonly warmup: number;
  readonly replications: number;
  readonly seed: number;
  readonly estimator: 'sampled' | 'conditional';
  readonly precision?: number;
}

export const SETTING_NAMES = ['horizon', 'warmup', 'replications', 'seed', 'estimator', 'precision'] as const;
