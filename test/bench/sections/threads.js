// Two threads against one, and against the most that this machine's two cores can give.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { here, MAIN, say, times } from '../measure.js';

const TURNS = 3;

async function secondsOf(processes, threads, replications) {
  const flags = ['--horizon', 200_000, '--threads', threads, '--replications', replications];
  const run = () => promisify(execFile)(process.execPath, [MAIN, 'run', here('large.json'), ...flags].map(String));
  const began = performance.now();
  await Promise.all(Array.from({ length: processes }, run));
  return (performance.now() - began) / 1000;
}

export async function threads() {
  // They take turns, so that a busy spell on the machine slows all three.
  const turns = [];
  while (turns.length < TURNS)
    turns.push([await secondsOf(1, 1, 20), await secondsOf(1, 2, 20), await secondsOf(2, 1, 10)]);
  const [one, two, apart] = [0, 1, 2].map((way) => Math.min(...turns.map((turn) => turn[way])));
  say('two threads against one, start-up included', times(one / two), `${one.toFixed(1)} s`, `${two.toFixed(1)} s`);
  say('two processes with half the work each', times(one / apart), `${apart.toFixed(1)} s`);
}
