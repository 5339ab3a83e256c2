/** The largest input that is accepted. docs/limits.md gives the reasons. */
export const LIMITS = {
  modelBytes: 64e6,
  /** Values in a model file, with each alias counted as what it stands for. */
  modelValues: 5_000_000,
  /** A run.json lists what a sheet held, so it may be larger. A string holds little more than these bytes. */
  recordBytes: 500e6,
  recordValues: 40_000_000,
  nesting: 20,
  nameLength: 1000,
  /** Below 2^20, so that an age and a position fit one double when ties are broken. */
  buffers: 500_000,
  servers: 1_000_000,
  shifts: 10_000,
  teams: 100,
  /** Pairs of a sender and a receiver; and pairs of a team and a buffer that its `serves` names. */
  links: 1_000_000,
  changeover: 1000,
  capacity: 1e12,
  batch: 1e9,
  rate: 1e6,
  cost: 1e15,
  curvePoints: 100_000,
  /** Warm-up and horizon together. Slots and ages are 32-bit integers. */
  slots: 2_000_000_000,
  replications: 1_000_000,
  sweepPoints: 10_000,
  indexRows: 10_000_000,
  threads: 1024,
  /** Slots, visits and arrivals of one rule, at which a run for a precision stops growing. */
  precisionSteps: 500_000_000,
  /** The states of one exact result, and its steps of arithmetic. */
  solverStates: 1_000_000,
  solverSteps: 5_000_000_000,
} as const;
