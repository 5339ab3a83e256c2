import jStat from 'jstat';

/** A mean over replications, and the half-width of its 95% Student-t interval, which one replication does not give. */
export interface Estimate {
  readonly mean: number;
  readonly margin: number | null;
}

const quantiles = new Map<number, number>();

function marginOf(squares: number, count: number): number | null {
  if (count < 2) return null;
  if (!quantiles.has(count)) quantiles.set(count, jStat.studentt.inv(0.975, count - 1));
  return quantiles.get(count)! * Math.sqrt(squares / (count - 1) / count);
}

/** Several quantities observed together. Welford's updates leave equal observations with no spread at all. */
export class Moments {
  private count = 0;
  private readonly means: Float64Array;
  private readonly squares: Float64Array;

  constructor(size: number) {
    this.means = new Float64Array(size);
    this.squares = new Float64Array(size);
  }

  add(observe: (quantity: number) => number): void {
    const { means, squares } = this;
    this.count++;
    for (let quantity = 0; quantity < means.length; quantity++) {
      const value = observe(quantity);
      const surprise = value - means[quantity];
      means[quantity] += surprise / this.count;
      squares[quantity] += surprise * (value - means[quantity]);
    }
  }

  estimate(quantity: number): Estimate {
    return { mean: this.means[quantity], margin: marginOf(this.squares[quantity], this.count) };
  }
}

export function estimate(values: readonly number[]): Estimate {
  const moments = new Moments(1);
  for (const value of values) moments.add(() => value);
  return moments.estimate(0);
}

/** By how much `values` exceed `others`, paired by replication as far as both go. */
export function pairedExcess(values: readonly number[], others: readonly number[]): Estimate {
  return estimate(values.slice(0, others.length).map((value, replication) => value - others[replication]));
}
