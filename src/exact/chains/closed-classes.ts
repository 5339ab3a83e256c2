import type { Chain } from './chain.js';

/** The sets of states that the chain never leaves, each descending. It is Tarjan's algorithm, without recursion. */
export function closedClasses({ size, firstEdges, targets }: Chain): Int32Array[] {
  const [arrival, lowest, classOf, path, finished] = Array.from({ length: 5 }, () => new Int32Array(size));
  const nextEdges = firstEdges.slice();
  const classes: Int32Array[] = [];
  let [arrivals, depth, waiting] = [1, 1, 0];
  arrival[0] = lowest[0] = 1;
  while (depth > 0) {
    const state = path[depth - 1];
    if (nextEdges[state] < firstEdges[state + 1]) {
      const target = targets[nextEdges[state]];
      if (arrival[target] === 0) {
        arrival[target] = lowest[target] = ++arrivals;
        path[depth++] = target;
        continue;
      }
      if (classOf[target] === 0) lowest[state] = Math.min(lowest[state], lowest[target]);
      nextEdges[state]++;
      continue;
    }
    depth--;
    finished[waiting++] = state;
    if (lowest[state] < arrival[state]) continue;

    const end = waiting;
    while (waiting > 0 && arrival[finished[waiting - 1]] >= arrival[state]) classOf[finished[--waiting]] = state + 1;
    let isClosed = true;
    for (let at = waiting; at < end && isClosed; at++)
      for (let edge = firstEdges[finished[at]]; edge < firstEdges[finished[at] + 1]; edge++)
        isClosed &&= classOf[targets[edge]] === state + 1;
    if (isClosed) classes.push(finished.slice(waiting, end).sort().reverse());
  }
  return classes;
}
