import { setMaxListeners } from 'node:events';
import { isIP } from 'node:net';
import { Redis } from 'ioredis';
import type { Address } from './address.js';

const MOST_SILENT_SECONDS = 6;

/**
 * The connections to Redis. They are never made again: BullMQ would wait for that in silence, and for ever.
 * Once the link has ended, every command on it fails.
 */
export class Link {
  /** For models and results. */
  readonly bulk: Redis;
  /** For small messages, which must not wait behind those. */
  readonly control: Redis;
  private readonly ending = new AbortController();
  /** Aborts when the link ends, with the error to show. */
  readonly signal = this.ending.signal;
  private wasReached = false;

  constructor(readonly address: Address) {
    setMaxListeners(0, this.signal);
    [this.bulk, this.control] = [this.connect(), this.connect()];
    // Turns of the timer are counted, not the clock's seconds, so that a busy thread of ours is not blamed on Redis.
    let silentSeconds = 0;
    this.every(1000, () => {
      if (++silentSeconds >= MOST_SILENT_SECONDS) this.lose(`no answer in ${MOST_SILENT_SECONDS} seconds`);
    });
    this.every(1000, async () => {
      await this.control.ping();
      silentSeconds = 0;
    });
  }

  async ready(): Promise<void> {
    await Promise.all([this.bulk.ping(), this.control.ping()]);
    this.signal.throwIfAborted();
    this.wasReached = true;
  }

  /** Repeats `task`, with a rest before each turn, until the link ends. If it fails, that ends the link. */
  every(milliseconds: number, task: () => void | Promise<void>): void {
    const turn = async (): Promise<void> => {
      try {
        await task();
        if (!this.signal.aborted) timer.refresh();
      } catch (error) {
        this.end(error);
      }
    };
    const timer = setTimeout(() => void turn(), milliseconds);
    this.signal.addEventListener('abort', () => clearTimeout(timer));
  }

  /** Closes the connections. Gives the first reason for doing so, since later errors only follow from it. */
  end(reason: unknown = new Error('The run was stopped.')): Error {
    if (!this.signal.aborted) {
      const refused = isRefusal(reason) && `Redis at ${this.address.shown} refused a command (${this.quoted(reason)}).`;
      this.ending.abort(refused ? new Error(refused) : reason);
      for (const redis of [this.bulk, this.control]) redis.disconnect();
    }
    return this.signal.reason as Error;
  }

  private connect(): Redis {
    const { host, port, db, username, password, isTls } = this.address;
    return new Redis({
      host,
      port,
      db,
      username,
      password,
      tls: isTls ? { servername: isIP(host) ? undefined : host } : undefined,
      protocol: 2,
      retryStrategy: () => null,
      maxRetriesPerRequest: null,
      disconnectTimeout: 100,
    })
      .on('error', (error: Error) => this.lose(this.quoted(error)))
      .on('close', () => this.lose('the connection closed'));
  }

  private lose(why: string): void {
    const { shown, password } = this.address;
    let message = `Cannot reach Redis at ${shown} (${why}). Check the address, and that Redis is running.`;
    if (this.wasReached) message = `Lost Redis at ${shown} (${why}). When it is back, run the same command again.`;
    else if (/^(WRONGPASS|NOAUTH)/.test(why)) {
      message = password
        ? `Redis at ${shown} refused the user or the password. Check them in the address.`
        : `Redis at ${shown} needs a password. Put :PASSWORD@ before the host in the address.`;
    }
    this.end(new Error(message));
  }

  /** Only text is passed on, and not all of it: ioredis's errors hold the command's arguments, and Redis may echo them. */
  private quoted({ message, code }: NodeJS.ErrnoException): string {
    const text = (message || String(code)).replace(/(, with args| script: ).*/s, '').replace(/\.$/, '');
    const { password } = this.address;
    return password && !/^(WRONGPASS|NOAUTH)/.test(text) ? text.replaceAll(password, '***') : text;
  }
}

/** Whether Redis itself answered with this error, as when it is out of memory. */
export function isRefusal(error: unknown): error is Error {
  return error instanceof Error && error.name === 'ReplyError';
}
