// Runs the built command, as a user would.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/bin/backorder.js');

export const example = (name) => join(ROOT, 'models', name);

/** Gives `{ status, stdout, stderr }`. */
export function backorder(args, options = {}) {
  return spawnSync(process.execPath, [MAIN, ...args.map(String)], { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
}

/** Gives the running process, with `ended`: a promise of `{ status, stdout, stderr }`. It does not outlive the test. */
export function startBackorder(args, options = {}) {
  const child = spawn(process.execPath, [MAIN, ...args.map(String)], options);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  return Object.assign(child, { output, ended });
}

/** A folder for this test alone, holding these files. An object is written as JSON. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'backorder-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** CSV as objects of text. */
export const csvRows = (text) => parse(text, { columns: true, bom: true });
