// What the recommended rule would clear next.
import type { Comparison } from '../../experiment/compare.js';
import { sourceOf } from '../../experiment/source.js';
import { preparedRule } from '../../rules/choice.js';
import { advance } from '../../simulation/advance.js';
import { Engine } from '../../simulation/engine.js';

/**
 * Runs a replay on into the first slot that has servers, so that any rule can answer, with all that it has learnt.
 * Gives how many slots after the last replayed one that is, and its buffers in the model's order.
 */
export async function nextVisits(replay: Comparison, rule: string): Promise<{ after: number; buffers: string[] }> {
  const { model, rules, history, past } = sourceOf(replay).study;
  const { seed, horizon } = replay.settings;
  let after = 1;
  while (model.servers.get((horizon + after - 1) % model.servers.size) === 0) after++;
  const prepared = await preparedRule(
    rules.find(({ name }) => name === rule)!,
    model,
  );
  const engine = new Engine(model, prepared, { seed, replication: 1, estimator: 'sampled', history, past });
  const ignore = (): void => {};
  await advance(engine, [horizon + after], ignore, ignore);
  const chosen = engine.chosen.buffers.slice(0, engine.chosen.count).sort();
  return { after, buffers: Array.from(chosen, (buffer) => model.buffers.get(buffer)!.name) };
}
