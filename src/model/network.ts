// Where cleared units go next (sendTo), and the flows that follow from that.
import { meanDemand } from './demand.js';
import { onceFor, traitsOf, type Model } from './records.js';

/** A share of a buffer's cleared units, and the position of the buffer that receives it. */
export interface Route {
  readonly to: number;
  readonly share: number;
}

export type Routes = readonly (readonly Route[])[];

/** Each buffer's place in the model, by name. */
export const positionsOf = onceFor(
  (model: Model): ReadonlyMap<string, number> => new Map(traitsOf(model).map(({ name }, at) => [name, at])),
);

/** By sender. Undefined if every cleared unit leaves. */
export const routesOf = onceFor((model: Model): Routes | undefined => {
  const buffers = traitsOf(model);
  if (buffers.every(({ sendTo }) => sendTo.size === 0)) return undefined;
  const positions = positionsOf(model);
  return buffers.map(({ sendTo }) => sendTo.toArray().map(([name, share]) => ({ to: positions.get(name)!, share })));
});

/** The share of cleared units that leaves the network. Shares such as 0.7, 0.2 and 0.1 leave none. */
export function leavingShare(routes: readonly Route[]): number {
  const rest = routes.reduce((left, { share }) => left - share, 1);
  return rest > 1e-9 ? rest : 0;
}

/** The buffers from which no route leads out. */
export function trapped(routes: Routes): number[] {
  const senders = routes.map((): number[] => []);
  for (const [from, own] of routes.entries()) for (const { to } of own) senders[to].push(from);
  const free = new Set([...routes.keys()].filter((buffer) => leavingShare(routes[buffer]) > 0));
  for (const buffer of free) for (const sender of senders[buffer]) free.add(sender);
  return [...routes.keys()].filter((buffer) => !free.has(buffer));
}

const MOST_PASSES = 100_000;

/** Repeats `pass` until it changes nothing to speak of. It gives the largest relative change that it made. */
export function untilSteady(pass: () => number): void {
  for (let passes = 0; passes < MOST_PASSES && pass() > 1e-13;) passes++;
}

/** The mean units that reach each buffer in a slot if none is lost on the way: Jackson's traffic equations. */
export const inflowsOf = onceFor((model: Model): Float64Array => inflowsThrough(model, () => true));

/** The same, counting only what is sent on by the buffers that `passes`. */
export function inflowsThrough(model: Model, passes: (buffer: number) => boolean): Float64Array {
  const inflows = Float64Array.from(traitsOf(model), meanDemand);
  const routes = routesOf(model);
  if (!routes) return inflows;
  const unsent = inflows.slice();
  untilSteady(() =>
    routes.reduce((most, own, from) => {
      const units = passes(from) ? unsent[from] : 0;
      unsent[from] = 0;
      for (const { to, share } of own) {
        inflows[to] += share * units;
        unsent[to] += share * units;
      }
      return units > 0 ? Math.max(most, units / inflows[from]) : most;
    }, 0),
  );
  return inflows;
}
