import { version } from '../../input/package.js';
import { quote } from '../../text/wording.js';
import type { Presence } from './protocol.js';

const GONE_SECONDS = 3;
const PATIENCE_SECONDS = 10;

/** The workers that a coordinator has heard from. */
export class Roster {
  private readonly present = new Map<string, { threads: number; heardAt: number }>();
  private readonly otherVersions = new Set<string>();
  // Counted in calls of `tick`, so that a time when the coordinator was too busy to listen is not held against anyone.
  private now = 0;
  private lastHeardAt = 0;

  constructor(
    private readonly address: string,
    private readonly notice: (message: string) => void,
  ) {}

  get threads(): number {
    return [...this.present.values()].reduce((sum, { threads }) => sum + threads, 0);
  }

  hear({ worker, threads, version: theirs }: Presence): void {
    if (theirs === version) {
      this.present.set(worker, { threads, heardAt: this.now });
      this.lastHeardAt = this.now;
    } else if (!this.otherVersions.has(theirs)) {
      this.otherVersions.add(theirs);
      this.notice(`The worker ${quote(worker)} refuses this study: it has version ${theirs}, and this is ${version}.`);
    }
  }

  /** Call once a second. Throws when there has been no worker for too long. */
  tick(): void {
    this.now++;
    for (const [worker, { heardAt }] of this.present)
      if (this.now - heardAt >= GONE_SECONDS) this.present.delete(worker);
    const waited = this.now - this.lastHeardAt;
    if (waited === GONE_SECONDS) this.notice(`No worker is taking jobs at ${this.address}. Waiting for one.`);
    if (waited < PATIENCE_SECONDS) return;
    const [other] = this.otherVersions;
    throw new Error(
      other === undefined
        ? `No worker answered at ${this.address} in ${PATIENCE_SECONDS} seconds. Start one with backorder worker --queue and the same address, then run this command again.`
        : `No worker at ${this.address} has this version of backorder-sim, ${version}, and those of version ${other} refuse its jobs. Install one version on every machine.`,
    );
  }
}
