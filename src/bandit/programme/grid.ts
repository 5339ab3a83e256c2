// The contents at which a programme is solved, and values between them.

/**
 * About `most` contents from 0 to `top`, among them the `marks`. They are `step` apart for as long as that allows,
 * and then further apart in proportion to their size.
 */
export function gridOf(top: number, step: number, most: number, marks: readonly number[]): Float64Array {
  for (let growth = 0; ; growth = 1.2 * growth || 0.5 / most) {
    const contents = [0];
    for (let content = 0; content < top && contents.length <= most; contents.push(content)) {
      const stride = step * Math.max(1, Math.floor((growth * content) / step));
      content = marks.reduce(
        (next, mark) => (mark > content && mark < next ? mark : next),
        Math.min(content + stride, top),
      );
    }
    if (contents.at(-1) === top) return Float64Array.from(contents);
  }
}

/** The place of the last content that is at most this one, but never the last of all. */
export function placeBelow(contents: Float64Array, content: number): number {
  let low = 0;
  let high = contents.length - 1;
  // Most grids begin with every whole number.
  if (content < high && contents[content | 0] === content) return content;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (contents[middle] <= content) low = middle;
    else high = middle;
  }
  return low;
}

/** Along the line between its neighbours, or on from the last two. Next to an infinite value, the lower one's holds. */
export function interpolate(contents: Float64Array, values: Float64Array, content: number): number {
  const low = placeBelow(contents, content);
  const share = (content - contents[low]) / (contents[low + 1] - contents[low]);
  if (values[low] === Infinity || values[low + 1] === Infinity) return values[share < 1 ? low : low + 1];
  return values[low] + share * (values[low + 1] - values[low]);
}
