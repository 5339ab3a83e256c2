const DIGITS = 12;
// The powers of ten that a double holds exactly.
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** To 12 significant digits, so that prices in cents and in euros rank alike. */
export function rounded(value: number): number {
  if (value === 0) return 0;
  const scale = POWERS[DIGITS - 1 - Math.floor(Math.log10(Math.abs(value)))] as number | undefined;
  // toPrecision covers every size, but is several times slower.
  return scale === undefined ? Number(value.toPrecision(DIGITS)) : Math.round(value * scale) / scale;
}

/** `gain − cost`, but 0 where they differ only by rounding: the sign decides whether a visit is made. */
export function excessOver(gain: number, cost: number): number {
  return Math.abs(gain - cost) <= 1e-13 * Math.abs(cost) ? 0 : gain - cost;
}
