// Two threads against one, and against the most that this machine's two cores can give.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { here, MAIN, quickestInTurns, say, times } from '../measure.js';

const TURNS = 3;

async function timeOf(processes, threads, replications) {
  const flags = ['--horizon', 200_000, '--threads', threads, '--replications', replications];
  const run = () => promisify(execFile)(process.execPath, [MAIN, 'run', here('large.json'), ...flags].map(String));
  const began = performance.now();
  await Promise.all(Array.from({ length: processes }, run));
  return { seconds: (performance.now() - began) / 1000 };
}

export async function threads() {
  const ways = [() => timeOf(1, 1, 20), () => timeOf(1, 2, 20), () => timeOf(2, 1, 10)];
  const [one, two, apart] = (await quickestInTurns(ways, (turns) => turns < TURNS)).map(({ seconds }) => seconds);
  say('two threads against one, start-up included', times(one / two), `${one.toFixed(1)} s`, `${two.toFixed(1)} s`);
  say('two processes with half the work each', times(one / apart), `${apart.toFixed(1)} s`);
}
