import { banditOf } from '../bandit/bandit.js';
import { trusted } from '../model/origin.js';
import type { Model } from '../model/records.js';
import { rotaOf } from '../rules/timetables/rota-plan.js';

/** One server's task in one slot of the rota. */
export interface RotaRow {
  /** From 1. After the last slot the rota begins again. */
  readonly slot: number;
  /** From 1. Null in the one row of a slot without visits. */
  readonly server: number | null;
  readonly buffer: string | null;
}

/** The timetable that the rule `rota` follows, as the rows of rota.csv. Every slot has a row. */
export async function rotaTable(model: Model): Promise<RotaRow[]> {
  model = trusted(model);
  const names = model.buffers.toArray().map(({ name }) => name);
  return (await rotaOf(banditOf(model))).flatMap((buffers, at): RotaRow[] =>
    buffers.length === 0
      ? [{ slot: at + 1, server: null, buffer: null }]
      : buffers.map((buffer, server) => ({ slot: at + 1, server: server + 1, buffer: names[buffer] })),
  );
}
