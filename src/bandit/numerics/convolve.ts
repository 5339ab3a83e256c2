import { createRequire } from 'node:module';
import type FFT from 'fft.js';

const transforms = new Map<number, FFT>();

/** The first `length` terms of the convolution of two series of non-negative numbers. */
export function convolve(a: Float64Array, b: Float64Array, length = Infinity): Float64Array {
  const size = Math.max(0, Math.min(length, a.length + b.length - 1));
  [a, b] = [a.subarray(0, size), b.subarray(0, size)];
  const [aFirst, bFirst] = [nonZeros(a) * b.length, nonZeros(b) * a.length];
  const points = 2 ** Math.ceil(Math.log2(a.length + b.length + 2));
  if (Math.min(aFirst, bFirst) > 8 * points * Math.log2(points)) return byTransform(a, b, size, points);
  return aFirst <= bFirst ? directly(a, b, size) : directly(b, a, size);
}

export function nonZeros(series: Float64Array): number {
  let count = 0;
  for (let at = 0; at < series.length; at++) if (series[at] !== 0) count++;
  return count;
}

function directly(sparse: Float64Array, dense: Float64Array, size: number): Float64Array {
  const sum = new Float64Array(size);
  for (let shift = 0; shift < sparse.length; shift++) {
    const weight = sparse[shift];
    if (weight === 0) continue;
    for (let at = 0, end = Math.min(dense.length, size - shift); at < end; at++) sum[shift + at] += weight * dense[at];
  }
  return sum;
}

function byTransform(a: Float64Array, b: Float64Array, size: number, points: number): Float64Array {
  // Loaded here because few models need it.
  if (!transforms.has(points))
    transforms.set(points, new (createRequire(import.meta.url)('fft.js') as typeof FFT)(points));
  const fft = transforms.get(points)!;
  const [left, right] = [a, b].map((series) => {
    const [padded, spectrum] = [new Float64Array(points), new Float64Array(2 * points)];
    padded.set(series);
    fft.realTransform(spectrum, padded);
    fft.completeSpectrum(spectrum);
    return spectrum;
  });
  for (let at = 0; at < left.length; at += 2) {
    const real = left[at] * right[at] - left[at + 1] * right[at + 1];
    left[at + 1] = left[at] * right[at + 1] + left[at + 1] * right[at];
    left[at] = real;
  }
  fft.inverseTransform(right, left);
  // What lies this far below the peak is the transform's own rounding.
  const noise = 1e-15 * right.reduce((peak, value) => Math.max(peak, value), 0);
  return new Float64Array(size).map((_, at) => (right[2 * at] > noise ? right[2 * at] : 0));
}
