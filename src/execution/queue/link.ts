import { setMaxListeners } from 'node:events';
import { Redis } from 'ioredis';
import type { Address } from './address.js';
import { Connector } from './connector.js';

const MOST_SILENT_SECONDS = 6;

const CERTIFICATE = /certificate|altnames/i;

/** Redis could not be reached, or a connection to it was lost. */
export class Outage extends Error {
  constructor(
    message: string,
    /** The cause, in a few words. */
    readonly why: string,
  ) {
    super(message);
  }
}

/**
 * The connections to Redis, which stand and fall together. Once the link has ended, every command on it fails, and
 * whoever wants to go on makes a new link. ioredis's own reconnecting would have BullMQ wait in silence, and for ever,
 * and would miss the messages and the keys that went meanwhile.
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
    // A server with a timeout closes a connection that is idle.
    this.every(1000, async () => void (await this.bulk.ping()));
  }

  async ready(): Promise<void> {
    await Promise.all([this.bulk.ping(), this.control.ping()]);
    this.signal.throwIfAborted();
    this.wasReached = true;
  }

  /** Does `work`, and ends the link if `signal` aborts meanwhile. */
  async within<Result>(signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
    const onAbort = (): void => void this.end(signal!.reason);
    if (signal?.aborted) onAbort();
    signal?.addEventListener('abort', onAbort);
    try {
      return await work();
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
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
      tls: isTls ? {} : undefined,
      Connector,
      protocol: 2,
      retryStrategy: () => null,
      maxRetriesPerRequest: null,
    })
      .on('error', (error: Error) => this.lose(error))
      .on('close', () => this.lose('the connection closed'));
  }

  /** Ends the link as one that has failed, and that another might replace. */
  lose(cause: string | Error): void {
    const { shown, password } = this.address;
    const why = typeof cause === 'string' ? cause : this.quoted(cause);
    let message = `Cannot reach Redis at ${shown} (${why}). Check the address, and that Redis is running.`;
    if (this.wasReached) message = `Lost Redis at ${shown} (${why}).`;
    else if (CERTIFICATE.test(why))
      message = `Redis at ${shown} has a certificate that cannot be trusted (${why}). Check the host's name. If your own authority signed it, name that one's file in NODE_EXTRA_CA_CERTS.`;
    else if (/^(WRONGPASS|NOAUTH)/.test(why)) {
      message = password
        ? `Redis at ${shown} refused the user or the password. Check them in the address.`
        : `Redis at ${shown} needs a password. Put :PASSWORD@ before the host in the address.`;
    }
    this.end(new Outage(message, why));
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
