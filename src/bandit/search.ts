/**
 * The first whole number from `from` to `to` that passes `test`, or Infinity. All after it must pass too.
 * It gallops from `guess`, so that a table which grows on demand is not asked for far more than the answer.
 */
export function firstPassing(from: number, to: number, test: (value: number) => boolean, guess = from): number {
  let failing = from - 1;
  let passing = to + 1;
  for (let probe = Math.min(Math.max(guess, from), to), stride = 1; passing - failing > 1; stride *= 2) {
    const passes = test(probe);
    if (passes) passing = probe;
    else failing = probe;
    probe = passes ? probe - stride : Math.min(probe + stride, to);
    if (probe <= failing || probe >= passing) probe = failing + Math.floor((passing - failing) / 2);
  }
  return passing > to ? Infinity : passing;
}
