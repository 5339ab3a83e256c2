// How a coordinator and its workers find each other. Every version must keep the channel's name and `Presence`, so
// that different versions can tell each other apart.
//
// A study is live for as long as its coordinator listens on its channel. Redis drops a dead listener at once, and a
// channel is no key, so neither idle workers nor the list of studies leave anything in the database.
import type { Redis } from 'ioredis';
import * as z from 'zod/mini';
import { version } from '../../input/package.js';

export const PREFIX = 'backorder';

/** How often a worker looks for studies, and tells each that it is there. */
export const PRESENCE_MS = 200;

/** A job whose lock is not renewed for `lockDuration` goes back in the queue. */
export const LOCKS = { lockDuration: 5000, stalledInterval: 1000, maxStalledCount: 5 } as const;

/** BullMQ's own check of Redis prints to the console, at each connection. */
export const BULLMQ_OPTIONS = { prefix: PREFIX, skipVersionCheck: true } as const;

const presence = z.object({
  kind: z.literal('presence'),
  worker: z.string(),
  version: z.string(),
  threads: z.int().check(z.positive()),
  /** The slots run so far, by the id of each job under way. */
  progress: z.optional(z.record(z.string(), z.number())),
});
const fault = z.object({ message: z.string(), file: z.optional(z.string()), line: z.optional(z.int()) });
const message = z.discriminatedUnion('kind', [
  presence,
  z.object({ kind: z.literal('done'), job: z.string() }),
  z.object({ kind: z.literal('faults'), job: z.string(), faults: z.array(fault) }),
  z.object({ kind: z.literal('failure'), worker: z.string(), reason: z.string() }),
]);

export type Presence = z.infer<typeof presence>;
/** From a worker to a coordinator. */
export type Message = z.infer<typeof message>;

/** Gives nothing for what is not a message of this version. */
export function parseMessage(text: string): Message | undefined {
  try {
    return message.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export interface LiveStudy {
  readonly id: string;
  /** The coordinator's. */
  readonly version: string;
}

/** All databases share one set of channels, so the name says which is meant. */
export function channelOf(redis: Redis, id: string, ofVersion = version): string {
  return `${PREFIX}:${redis.options.db}:${id}:${ofVersion}`;
}

export async function liveStudies(redis: Redis): Promise<LiveStudy[]> {
  const channels = (await redis.pubsub('CHANNELS', channelOf(redis, '*', '*'))) as string[];
  return channels.flatMap((channel) => {
    const [, id, version] = /^\w+:\d+:([\w-]+):(.+)$/.exec(channel) ?? [];
    return id ? [{ id, version }] : [];
  });
}

export async function tell(redis: Redis, { id, version }: LiveStudy, news: Message): Promise<void> {
  await redis.publish(channelOf(redis, id, version), JSON.stringify(news));
}
