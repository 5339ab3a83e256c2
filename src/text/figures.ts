// Numbers for people. CSV and JSON never pass through here.
import { grouped } from './wording.js';

/** `1,234`, `0.01234`, `1.23e-9`: this many significant digits, but never fewer than the whole ones. */
export function figure(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return value.toExponential(2).replace(/\.?0*e\+?/, 'e');
  return grouped(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** The decimals that show two digits of a margin, or undefined where fixed decimals would not serve. */
export function decimalsFor(margin: number | null, value: number): number | undefined {
  if (!margin || margin < 1e-7 || margin < 1e-10 * Math.abs(value) || Math.abs(value) >= 1e12) return undefined;
  return Math.max(0, 1 - Math.floor(Math.log10(margin)));
}

export function fixed(value: number, decimals: number): string {
  return grouped(value.toFixed(decimals).replace(/^-(?=[0.]*$)/, ''));
}

/** `5.081 ± 0.012`, with no more digits than the margin supports. */
export function withMargin(value: number, margin: number | null): string {
  const decimals = decimalsFor(margin, value);
  if (decimals !== undefined) return `${fixed(value, decimals)} ± ${fixed(margin!, decimals)}`;
  // A margin that small is the rounding of sums.
  return margin && margin > 1e-12 * Math.abs(value) ? `${figure(value, 6)} ± ${figure(margin, 2)}` : figure(value, 5);
}

/** `12%`, `0.043%`, `94.9%`. From 90% it rounds down, so that a missed target of 95% or 100% never looks met. */
export function percent(share: number): string {
  if (share > 0 && share < 1e-6) return '<0.0001%';
  if (share >= 0.895 && share < 1) return `${Math.min(999, Math.floor(share * 1000 + 1e-9)) / 10}%`;
  return `${figure(100 * share, 2)}%`;
}
