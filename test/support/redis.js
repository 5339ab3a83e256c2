// A real redis-server, on a free loopback port, that does not outlive the test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import { scratch } from './command.js';

/** A port on which nothing listens. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Gives the server's `url`, `port` and process, and a `client` to look inside with. */
export async function startRedis({ password } = {}) {
  const port = await freePort();
  const settings = { port, bind: '127.0.0.1', save: '', dir: scratch(), requirepass: password ?? '' };
  const server = spawn(
    'redis-server',
    Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
  );
  onTestFinished(() => void server.kill('SIGKILL'));
  await new Promise((resolve, reject) => {
    let log = '';
    server.stdout.on('data', (text) => (log += text).includes('Ready to accept connections') && resolve());
    server.on('error', (error) => reject(new Error(`These tests need redis-server on the PATH: ${error.message}`)));
    server.on('close', () => reject(new Error(`redis-server ended:\n${log}`)));
  });
  const client = new Redis({ host: '127.0.0.1', port, password, retryStrategy: () => null }).on('error', () => {});
  onTestFinished(() => client.disconnect());
  const url = `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`;
  return { url, port, server, client };
}
