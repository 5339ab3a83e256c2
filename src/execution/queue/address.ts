import { InputError } from '../../input/input-error.js';

/** Where Redis is. */
export interface Address {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly isTls: boolean;
  readonly username?: string;
  readonly password?: string;
  /** For messages: without the user and the password. */
  readonly shown: string;
}

const REDIS_PORT = 6379;

/** A bad address is never quoted, since there is no telling which part of it is the password. */
export function parseAddress(text: unknown): Address {
  if (typeof text !== 'string' || !/^rediss?:\/\//i.test(text)) throw refusal('must start with redis:// or rediss://');
  if (!URL.canParse(text)) throw refusal('has no valid host and port');
  const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
  if (hostname === '' || port === '0') throw refusal('has no valid host and port');
  if (!/^(\/\d{0,9})?$/.test(pathname + search + hash))
    throw refusal('may have only the number of a database after the port');
  const db = Number(pathname.slice(1));
  return {
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port || REDIS_PORT),
    db,
    isTls: protocol === 'rediss:',
    username: decoded(username),
    password: decoded(password),
    shown: `${protocol}//${hostname}:${port || REDIS_PORT}${db ? `/${db}` : ''}`,
  };
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    throw refusal('has a stray %');
  }
}

function refusal(flaw: string): InputError {
  return new InputError(
    `The queue's address ${flaw}. Write it as redis://HOST:6379, with any :PASSWORD@ before the host. In a password, write / ? # % as %2F %3F %23 %25.`,
  );
}
