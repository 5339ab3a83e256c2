/** The step from one policy to the next calmer one: how much longer its cycle is, and what each added slot costs. */
export interface Step {
  readonly length: number;
  readonly slope: number;
}

/** Steps that share one segment of the hull. */
export interface Segment extends Step {
  /** The position of its first step. */
  readonly first: number;
}

/**
 * Adds a step to a lower convex hull, pooling it with those before until the slopes rise.
 * The hull of the points (L, C) has the same vertices as that of (1/L, C/L), and sums steps without cancellation.
 */
export function extendHull(segments: Segment[], position: number, { length, slope }: Step): void {
  let first = position;
  // A dip within rounding is no dip.
  for (let last = segments.at(-1); last && last.slope > slope * (1 + 1e-13); last = segments.at(-1)) {
    slope = (last.slope * last.length + slope * length) / (last.length + length);
    length += last.length;
    first = last.first;
    segments.pop();
  }
  segments.push({ first, length, slope });
}
