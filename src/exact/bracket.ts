/** A cost that lies within `margin` of `cost`. */
export interface Bracket {
  readonly cost: number;
  readonly margin: number;
}

export function exactly(cost: number): Bracket {
  return { cost, margin: 0 };
}

export function between(low: number, high: number): Bracket {
  return { cost: (low + high) / 2, margin: (high - low) / 2 };
}

export function sumOf(parts: readonly Bracket[]): Bracket {
  return parts.reduce((sum, part) => ({ cost: sum.cost + part.cost, margin: sum.margin + part.margin }), exactly(0));
}

export function isTight(low: number, high: number, tolerance: number): boolean {
  return high - low <= tolerance * Math.abs(high);
}
