// A trace is made by running again with a watcher. The streams are the same, so it is the run that was reported.
import { pause } from '../input/pause.js';
import { preparedRule } from '../rules/choice.js';
import { advance } from '../simulation/advance.js';
import { Engine } from '../simulation/engine.js';
import type { EventName } from '../simulation/events.js';
import type { Comparison } from './compare.js';
import { sourceOf } from './source.js';

/** A row of trace.csv. */
export interface TraceRow {
  readonly rule: string;
  readonly replication: number;
  readonly slot: number;
  readonly event: EventName;
  readonly buffer: string;
  readonly units: number;
}

/** The most rows that are held at once, bar one slot's. */
const ROWS_AT_ONCE = 4096;

/** The events of one replication of one of a result's rules, in its first `slots` measured slots, a batch at a time. */
export async function* traceOf(
  comparison: Comparison,
  rule: number,
  replication: number,
  slots = Infinity,
): AsyncGenerator<TraceRow[]> {
  const { model, rules, history, past } = sourceOf(comparison).study;
  const { seed, warmup, horizon } = comparison.settings;
  const names = model.buffers.toArray().map(({ name }) => name);
  let rows: TraceRow[] = [];
  const engine = new Engine(model, await preparedRule(rules[rule], model), {
    seed,
    replication,
    history,
    past,
    estimator: 'sampled',
    watcher: (slot, event, buffer, units) =>
      void rows.push({ rule: rules[rule].name, replication, slot, event, buffer: names[buffer], units }),
  });
  await advance(
    engine,
    [warmup],
    () => {},
    () => engine.beginMeasuring(),
  );
  for (const last = warmup + Math.min(slots, horizon); engine.slot < last; rows = []) {
    const stop = Math.min(last, engine.slot + ROWS_AT_ONCE);
    while (engine.slot < stop && rows.length < ROWS_AT_ONCE) engine.step();
    yield rows;
    await pause();
  }
}
