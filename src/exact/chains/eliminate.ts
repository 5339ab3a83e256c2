import { pause } from '../../input/pause.js';
import { CHARGES, TIME, type Chain } from './chain.js';

const MOST_STATES = 30_000;
/** Edges that are redirected before giving up: about a second. */
const MOST_WORK = 5e6;

interface Node {
  time: number;
  charge: number;
  readonly onward: Map<Node, number>;
  readonly sources: Set<Node>;
}

/**
 * The long-run rate of a charge in a closed class, or undefined if that is too much work. States are cut out one by one,
 * the least connected first, as by Grassmann, Taksar and Heyman. Nothing is subtracted, so it does not mind a chain that
 * changes its ways once in a billion slots, which no iteration would settle.
 */
export async function eliminate(chain: Chain, members: Int32Array, charge: number): Promise<number | undefined> {
  if (members.length > MOST_STATES) return undefined;
  const { firstEdges, targets, chances, charges } = chain;
  const nodes = new Map<number, Node>();
  for (const state of members) {
    const row = state * CHARGES;
    nodes.set(state, {
      time: charges[row + TIME],
      charge: charges[row + charge],
      onward: new Map(),
      sources: new Set(),
    });
  }
  for (const [state, node] of nodes)
    for (let edge = firstEdges[state]; edge < firstEdges[state + 1]; edge++)
      link(node, nodes.get(targets[edge])!, chances[edge]);

  const left = new Set(nodes.values());
  for (let bar = 1, work = 0; left.size > 1; bar *= 1.5) {
    for (const node of left) {
      const links = node.sources.size * node.onward.size;
      if (links > bar || left.size === 1) continue;
      if ((work += links) > MOST_WORK) return undefined;
      cutOut(node);
      left.delete(node);
      await pause();
    }
  }
  const [last] = left;
  const rate = last.charge / last.time;
  return Number.isFinite(rate) && last.time < Infinity ? rate : undefined;
}

/** A step from a state to itself changes no rate. */
function link(from: Node, to: Node, chance: number): void {
  if (from === to) return;
  from.onward.set(to, (from.onward.get(to) ?? 0) + chance);
  to.sources.add(from);
}

function cutOut(node: Node): void {
  let leaves = 0;
  for (const [target, chance] of node.onward) {
    leaves += chance;
    target.sources.delete(node);
  }
  for (const source of node.sources) {
    const passes = source.onward.get(node)! / leaves;
    source.onward.delete(node);
    source.time += passes * node.time;
    source.charge += passes * node.charge;
    for (const [target, chance] of node.onward) link(source, target, passes * chance);
  }
}
