// Marsaglia and Tsang's ziggurat (2000). Every arrival needs such a draw, and Math.log would take a fifth of a run.
import type { Streams } from './streams.js';

const LAYERS = 256;
/** Where the tail begins, such that 256 layers of equal area cover the density. */
const TAIL = 7.69711747013105;
const AREA = (TAIL + 1) * Math.exp(-TAIL);

/** The layers' widths, from the bottom up. The lowest is widened to hold the tail. */
const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS.set([TAIL + 1, TAIL]);
for (let layer = 2; layer < LAYERS; layer++) {
  WIDTHS[layer] = -Math.log(Math.exp(-WIDTHS[layer - 1]) + AREA / WIDTHS[layer - 1]);
}

/** Above 0, with mean 1. */
export function exponential(streams: Streams, stream: number): number {
  // The top 8 bits pick the layer, and the other 44 the place in it.
  const bits = streams.step(stream);
  const layer = bits >>> 24;
  const x = ((bits & 0xffffff) * 2 ** -24 + (streams.moreBits + 0.5) * 2 ** -44) * WIDTHS[layer];
  return x < WIDTHS[layer + 1] ? x : +atEdge(streams, stream, layer, x);
}

/** One draw in fifty. */
function atEdge(streams: Streams, stream: number, layer: number, x: number): number {
  if (layer === 0) return TAIL + exponential(streams, stream);
  const bottom = Math.exp(-WIDTHS[layer]);
  const height = bottom + streams.uniform(stream) * (Math.exp(-WIDTHS[layer + 1]) - bottom);
  return height < Math.exp(-x) ? x : exponential(streams, stream);
}
