import { grouped } from '../../text/wording.js';
import { unpackResult } from './payload.js';
import type { Store } from './store.js';

const MOST_KEPT_BYTES = 256e6;

/** Reads a study's results, and leaves them in Redis for a restart as far as there is room. */
export class Results {
  private keptBytes = 0;
  private hasOverflowed = false;

  constructor(
    private readonly store: Store,
    private readonly notice: (message: string) => void,
    private readonly room = MOST_KEPT_BYTES,
  ) {}

  async read(fingerprint: string): Promise<Float64Array | undefined> {
    const bytes = await this.store.result(fingerprint);
    if (!bytes) return undefined;
    if (this.keptBytes + bytes.length <= this.room) this.keptBytes += bytes.length;
    else {
      if (!this.hasOverflowed)
        this.notice(
          `Redis keeps ${grouped(this.room / 1e6)} MB of results at most, so a restart would redo later jobs.`,
        );
      this.hasOverflowed = true;
      await this.store.dropResult(fingerprint);
    }
    return unpackResult(bytes);
  }
}
