import { leavingShare, type Routes } from '../../model/network.js';
import { binomial } from '../../random/binomial.js';
import type { Streams } from '../../random/streams.js';

/** Carries cleared units to their next buffers (sendTo). Each unit draws its own way. */
export class Router {
  /** This slot's units under way, in the order of sending: the receiver, the units, and their first arrival. */
  private readonly underWay: number[] = [];
  private length = 0;
  private readonly leaving: Float64Array;

  /** A sender draws from the stream `firstStream` + its position, so its luck does not move any demand. */
  constructor(
    private readonly routes: Routes,
    private readonly streams: Streams,
    private readonly firstStream: number,
  ) {
    this.leaving = Float64Array.from(routes, leavingShare);
  }

  /** Gives how many of the units are sent on. */
  send(from: number, units: number, firstArrived: number): number {
    const { underWay } = this;
    const routes = this.routes[from];
    let unsent = units;
    for (let at = 0, unshared = 1; at < routes.length && unsent > 0; unshared -= routes[at++].share) {
      const takesRest = at === routes.length - 1 && this.leaving[from] === 0;
      const chance = Math.min(1, routes[at].share / unshared);
      const taken = takesRest ? unsent : binomial(this.streams, this.firstStream + from, unsent, chance);
      if (taken === 0) continue;
      underWay[this.length++] = routes[at].to;
      underWay[this.length++] = taken;
      underWay[this.length++] = firstArrived;
      unsent -= taken;
    }
    return units - unsent;
  }

  deliver(receive: (buffer: number, units: number, firstArrived: number) => void): void {
    const { underWay, length } = this;
    this.length = 0;
    for (let at = 0; at < length; at += 3) receive(underWay[at], underWay[at + 1], underWay[at + 2]);
  }
}
