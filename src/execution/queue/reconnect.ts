import { setTimeout as sleep } from 'node:timers/promises';
import type { Address } from './address.js';
import { Link, Outage } from './link.js';

/** Long enough for Redis to restart, or to fail over. */
export const RECONNECT_SECONDS = 30;
const RETRY_MS = 500;

/** A link that is ready. `signal` ends the wait for it. */
export async function connect(address: Address, signal?: AbortSignal): Promise<Link> {
  signal?.throwIfAborted();
  const link = new Link(address);
  try {
    await link.within(signal, () => link.ready());
    return link;
  } catch (error) {
    throw link.end(error);
  }
}

/** A new link in place of one that was lost. Throws if Redis stays away for `RECONNECT_SECONDS`. */
export async function reconnect(
  address: Address,
  { message, why }: Outage,
  notice: (message: string) => void,
  signal?: AbortSignal,
): Promise<Link> {
  notice(`${message} Trying again for ${RECONNECT_SECONDS} seconds.`);
  for (const deadline = performance.now() + 1000 * RECONNECT_SECONDS; performance.now() < deadline;) {
    await sleep(RETRY_MS, undefined, { signal });
    try {
      const link = await connect(address, signal);
      notice(`Redis at ${address.shown} is back.`);
      return link;
    } catch (error) {
      if (!(error instanceof Outage)) throw error;
      why = error.why;
    }
  }
  throw new Error(
    `Lost Redis at ${address.shown} (${why}), and gave up after ${RECONNECT_SECONDS} seconds. When it is back, run the same command again.`,
  );
}
