import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { AbstractConnector, type RedisOptions } from 'ioredis';

const DISCONNECT_MS = 100;

/**
 * Opens the socket of a connection, BullMQ's too. ioredis's own connector listens only for a socket's first error. A
 * failed TLS handshake can give a second, which would end the calling program.
 */
export class Connector extends AbstractConnector {
  constructor(private readonly options: unknown) {
    super(DISCONNECT_MS);
  }

  connect(): Promise<Socket> {
    const { host, port, tls } = this.options as Required<RedisOptions>;
    this.connecting = true;
    this.firstError = undefined;
    const socket = tls
      ? connectTls({ host, port, servername: isIP(host) ? undefined : host })
      : connect({ host, port });
    this.stream = socket.on('error', (error: Error) => (this.firstError ??= error));
    return Promise.resolve(socket);
  }
}
