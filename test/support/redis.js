// A real redis-server, on a free loopback port, that does not outlive the test.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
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

/** Gives the server's `url`, `port` and process, and a `client` to look inside with. Other options are Redis's own. */
export async function startRedis({ password, port, dir = scratch(), ...others } = {}) {
  port ??= await freePort();
  const settings = { port, bind: '127.0.0.1', save: '', dir, requirepass: password ?? '', ...others };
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
  return { url, port, dir, server, client };
}

/** A server that also speaks TLS, with a self-signed `certificate`. It needs openssl. */
export async function startTlsRedis() {
  const [dir, port] = [scratch(), await freePort()];
  const [certificate, key] = [join(dir, 'cert.pem'), join(dir, 'key.pem')];
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1'.split(' ');
  execFileSync('openssl', [...request, '-keyout', key, '-out', certificate], { stdio: 'ignore' });
  await startRedis({ 'tls-port': port, 'tls-cert-file': certificate, 'tls-key-file': key, 'tls-auth-clients': 'no' });
  return { url: `rediss://127.0.0.1:${port}`, certificate };
}
