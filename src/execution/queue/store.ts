// A study's keys in Redis. All of them, BullMQ's too, start with backorder:ID:.
import type { Redis } from 'ioredis';
import { liveStudies, PREFIX } from './protocol.js';

/** How long the keys of an abandoned study last. */
const KEEP_SECONDS = 24 * 60 * 60;

// A late result must not bring back the keys of a study that has ended.
const SAVE_RESULT = `
  if redis.call('EXISTS', KEYS[1]) == 0 then return end
  redis.call('HSET', KEYS[2], ARGV[1], ARGV[2])
  redis.call('EXPIRE', KEYS[2], ARGV[3])`;
const TAKE_OVER = `
  if redis.call('EXISTS', KEYS[1]) == 0 then return 0 end
  return redis.call('RENAMENX', KEYS[1], KEYS[2])`;

export class Store {
  readonly studyKey: string;
  /** A hash of the finished jobs' results, by each job's fingerprint. */
  readonly resultsKey: string;

  constructor(
    private readonly redis: Redis,
    readonly id: string,
  ) {
    this.studyKey = `${PREFIX}:${id}:study`;
    this.resultsKey = `${PREFIX}:${id}:results`;
  }

  async saveStudy(bytes: Buffer): Promise<void> {
    await this.redis.set(this.studyKey, bytes, 'EX', KEEP_SECONDS);
  }

  study(): Promise<Buffer | null> {
    return this.redis.getBuffer(this.studyKey);
  }

  async saveResult(fingerprint: string, bytes: Uint8Array): Promise<void> {
    await this.redis.eval(
      SAVE_RESULT,
      2,
      this.studyKey,
      this.resultsKey,
      fingerprint,
      Buffer.from(bytes),
      KEEP_SECONDS,
    );
  }

  result(fingerprint: string): Promise<Buffer | null> {
    return this.redis.hgetBuffer(this.resultsKey, fingerprint);
  }

  async dropResult(fingerprint: string): Promise<void> {
    await this.redis.hdel(this.resultsKey, fingerprint);
  }

  /** Starts the keys' time afresh, and gives those that do not exist. */
  async renew(keys: readonly string[]): Promise<string[]> {
    const replies = await this.redis.pipeline(keys.map((key) => ['expire', key, KEEP_SECONDS])).exec();
    return keys.filter((_, at) => replies![at][1] === 0);
  }

  /**
   * Clears up after dead coordinators, and takes over the results of one whose id starts with `kind`.
   * Gives the fingerprints of its finished jobs. A live study is left alone, however alike the two are.
   * `formerIds` are this coordinator's own from links that it lost, which Redis may still take for live.
   */
  async inherit(kind: string, formerIds: readonly string[] = []): Promise<string[]> {
    for (const id of formerIds.toReversed()) {
      const former = new Store(this.redis, id);
      await this.redis.eval(TAKE_OVER, 2, former.resultsKey, this.resultsKey);
      await former.clear({ keepResults: false });
    }
    // In this order, because a coordinator listens before it writes.
    const ids = new Set((await this.keysLike(`${PREFIX}:*:*`)).map((key) => key.split(':')[1]));
    for (const { id } of await liveStudies(this.redis)) ids.delete(id);
    for (const id of ids) {
      if (!/^[0-9a-f]{32}-[0-9a-f]{8}$/.test(id)) continue;
      const dead = new Store(this.redis, id);
      await dead.clear({ keepResults: true });
      if (id.startsWith(kind)) await this.redis.eval(TAKE_OVER, 2, dead.resultsKey, this.resultsKey);
    }
    return this.redis.hkeys(this.resultsKey);
  }

  async clear({ keepResults }: { keepResults: boolean }): Promise<void> {
    // Until none is found, since a worker that is moving a job makes new keys from the old.
    for (;;) {
      const keys = await this.keysLike(`${PREFIX}:${this.id}:*`);
      const unwanted = keys.filter((key) => !keepResults || key !== this.resultsKey);
      if (unwanted.length === 0) return;
      await this.redis.unlink(unwanted);
    }
  }

  private async keysLike(match: string): Promise<string[]> {
    const pages = (await this.redis.scanStream({ match, count: 5000 }).toArray()) as string[][];
    return pages.flat();
  }
}
