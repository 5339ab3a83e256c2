/** Sweeps of Gauss-Seidel for each fit. It starts from the last fit, which is close. */
const SWEEPS = 12;
/** The noise counts for less than its estimate, which takes the forecasts' own errors for noise too. */
const NOISE_SHARE = 0.7;

/** A normal prior on one coefficient. */
export interface Prior {
  readonly mean: number;
  readonly deviation: number;
}

/**
 * Bayesian weighted least squares, a batch of cases at a time. Each batch has an intercept of its own, so a change that
 * all its cases share teaches nothing. The noisier the cases, the closer the coefficients stay to their priors.
 */
export class Regression {
  readonly coefficients: Float64Array;
  /** The normal equations. Only the lower triangle of `gram` is kept. */
  private readonly gram: Float64Array;
  private readonly moments: Float64Array;
  /** The weighted totals of this batch. */
  private readonly features: Float64Array;
  private response = 0;
  private weight = 0;
  /** For the sandwich estimate of the noise. */
  private squaredScores = 0;
  private allWeight = 0;

  constructor(private readonly priors: readonly Prior[]) {
    this.coefficients = Float64Array.from(priors, ({ mean }) => mean);
    this.gram = new Float64Array(priors.length ** 2);
    this.moments = new Float64Array(priors.length);
    this.features = new Float64Array(priors.length);
  }

  /** A case's features are those of `table` from `at` on. */
  predict(table: Float64Array, at: number): number {
    const { coefficients } = this;
    let sum = 0;
    for (let feature = 0; feature < coefficients.length; feature++) sum += coefficients[feature] * table[at + feature];
    return sum;
  }

  /** A case whose response was `residual` above what `predict` gives for it. */
  add(table: Float64Array, at: number, residual: number, weight: number): void {
    const { gram, moments, features } = this;
    const size = moments.length;
    const response = this.predict(table, at) + residual;
    for (let row = 0; row < size; row++) {
      const weighted = weight * table[at + row];
      features[row] += weighted;
      moments[row] += weighted * response;
      for (let column = 0; column <= row; column++) gram[row * size + column] += weighted * table[at + column];
    }
    this.response += weight * response;
    this.weight += weight;
    this.squaredScores += (weight * residual) ** 2;
  }

  /** Ends the batch, and fits. All cases so far then count for the share `kept` of what they did. */
  fit(kept: number): void {
    const { gram, moments, features, weight } = this;
    if (weight === 0) return;
    const size = moments.length;
    for (let row = 0; row < size; row++) {
      const mean = features[row] / weight;
      moments[row] -= mean * this.response;
      for (let column = 0; column <= row; column++) gram[row * size + column] -= mean * features[column];
    }
    this.allWeight += weight;
    if (this.squaredScores > 0) this.solve((NOISE_SHARE * this.squaredScores) / this.allWeight);
    for (let at = 0; at < gram.length; at++) gram[at] *= kept;
    for (let at = 0; at < size; at++) moments[at] *= kept;
    this.squaredScores *= kept;
    this.allWeight *= kept;
    features.fill(0);
    this.response = this.weight = 0;
  }

  private solve(noise: number): void {
    const { gram, moments, coefficients, priors } = this;
    const size = moments.length;
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let row = 0; row < size; row++) {
        const ridge = noise / priors[row].deviation ** 2;
        let rest = moments[row] + ridge * priors[row].mean;
        for (let other = 0; other < size; other++)
          if (other !== row) rest -= gram[Math.max(row, other) * size + Math.min(row, other)] * coefficients[other];
        coefficients[row] = rest / (Math.max(0, gram[row * size + row]) + ridge);
      }
    }
  }
}
