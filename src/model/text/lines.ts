// From the path of a value to its line.
import * as yaml from 'js-yaml';
import type { Path } from '../flaw.js';

/** A value: its first event, and where it or its key stands in the text. */
interface Node {
  readonly event: number;
  readonly offset: number;
}

/** Gives the line of the value at a path, or of the nearest thing that holds it. */
export function lineFinder(events: readonly yaml.Event[], text: string): (path: Path) => number {
  const { SCALAR, ALIAS, MAPPING, SEQUENCE, POP } = yaml.EVENT_ID;
  const opens = (at: number): boolean => events[at].type === MAPPING || events[at].type === SEQUENCE;
  const after = (at: number): number => {
    let depth = 0;
    do depth += opens(at) ? 1 : events[at].type === POP ? -1 : 0;
    while ((at++, depth > 0));
    return at;
  };
  const offsetOf = (at: number): number => {
    const event = events[at];
    if (event.type === SCALAR) return event.valueStart;
    if (event.type === ALIAS) return event.anchorStart;
    return event.type === MAPPING || event.type === SEQUENCE ? event.start : 0;
  };
  const childrenOf = (parent: number): Map<string | number, Node> => {
    const children = new Map<string | number, Node>();
    if (!opens(parent)) return children;
    for (let at = parent + 1; events[at].type !== POP; at = after(at)) {
      const [first, offset] = [events[at], offsetOf(at) < 0 ? offsetOf(parent) : offsetOf(at)];
      if (events[parent].type === SEQUENCE) children.set(children.size, { event: at, offset });
      else
        children.set(first.type === SCALAR ? yaml.getScalarValue(text, first) : '', {
          event: (at = after(at)),
          offset,
        });
    }
    return children;
  };

  // Faults come in the order of the text, so the last collection at each depth is all that is worth keeping.
  const recent: { event: number; children: Map<string | number, Node> }[] = [];
  const lineEnds = Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index);
  return (path) => {
    let node: Node = { event: 1, offset: offsetOf(1) };
    for (const [depth, key] of path.entries()) {
      if (recent[depth]?.event !== node.event) recent[depth] = { event: node.event, children: childrenOf(node.event) };
      const child = recent[depth].children.get(key);
      if (!child) break;
      node = child;
    }
    return countBelow(lineEnds, node.offset) + 1;
  };
}

function countBelow(ascending: number[], value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
