// From a checked definition to records, with counts, defaults and weekdays spelt out.
import { List } from 'immutable';
import { copyNames, whyMeaningless, withDefaults } from './checks/cross-checks.js';
import { namedBuffers, sharesOf } from './checks/floor-checks.js';
import { Arrivals, Batch, Buffer, Model, Run, Team } from './records.js';
import type { BufferDefinition, ModelDefinition } from './schema.js';
import { bySlot, commonPeriod, type Pattern } from './weekdays.js';

type ArrivalsDefinition = NonNullable<BufferDefinition['arrivals']>;
type BatchDefinition = NonNullable<BufferDefinition['batch']>;

/** What the buffers of one model share. */
interface Context {
  readonly copiesOf: (name: string) => readonly string[];
  readonly arrivalsOf: (arrivals: ArrivalsDefinition) => ReturnType<typeof toArrivals>;
  readonly batchOf: (batch: BatchDefinition) => Batch;
}

const MOST_SHARED = 10_000;

/** Makes one record for values that are equal. Records are most of a large model's memory. */
function sharing<Value, Made>(make: (value: Value) => Made, inherited: Value | undefined): (value: Value) => Made {
  const known = new Map<string, Made>();
  return (value) => {
    // That of `defaults` may be a long list, and comes again for each entry.
    const key = value === inherited ? '' : JSON.stringify(value);
    const made = known.get(key) ?? make(value);
    if (known.size < MOST_SHARED || key === '') known.set(key, made);
    return made;
  };
}

export function toModel(definition: ModelDefinition): Model {
  const { name, servers, visibility, defaults, buffers, run, slot, currency, start } = definition;
  let named: ReturnType<typeof namedBuffers> | undefined;
  const context: Context = {
    copiesOf: (name) => (named ??= namedBuffers(definition)).get(name)!,
    arrivalsOf: sharing((arrivals) => toArrivals(arrivals, start), defaults?.arrivals),
    batchOf: sharing(toBatch, defaults?.batch),
  };
  const teams = (definition.teams ?? []).map((team) =>
    Team({
      name: team.name,
      servers: List(bySlot(team.servers, start)),
      serves: team.serves && List(new Set(team.serves.flatMap(context.copiesOf))),
    }),
  );
  return Model({
    name,
    servers: List(servers === undefined ? jointShifts(teams) : bySlot(servers, start)),
    visibility,
    buffers: List(buffers.flatMap((entry) => toBuffers(withDefaults(entry, defaults), context))),
    run: Run({ ...run, rules: run?.rules && List(run.rules) }),
    teams: List(teams),
    slot,
    currency,
    start,
  });
}

function jointShifts(teams: readonly Team[]): number[] {
  return Array.from({ length: commonPeriod(teams.map(({ servers }) => servers.size)) }, (_, shift) =>
    teams.reduce((sum, { servers }) => sum + servers.get(shift % servers.size)!, 0),
  );
}

function toBuffers(traits: BufferDefinition, context: Context): Buffer[] {
  const meant = <Field extends keyof BufferDefinition>(field: Field): BufferDefinition[Field] | undefined =>
    traits[field] === undefined || whyMeaningless(field, traits) ? undefined : traits[field];
  const [batch, clearLimit] = [meant('batch'), meant('clearLimit')];
  const converted = {
    capacity: traits.capacity === 'unlimited' ? Infinity : traits.capacity,
    lossCost: meant('lossCost'),
    batch: batch === undefined ? undefined : context.batchOf(batch),
    clearLimit: clearLimit === 'unlimited' ? undefined : clearLimit,
    lateCost: meant('lateCost'),
    patience: meant('patience'),
    sendTo: traits.sendTo === undefined ? undefined : toRoutes(traits.sendTo, context),
  };
  // Node 20 gives each object that begins with a spread, and goes on, a class of its own.
  const buffer = Buffer(
    Object.assign({}, traits, context.arrivalsOf(traits.arrivals ?? { probability: 0 }), converted),
  );
  return copyNames(traits.name, traits.count).map((name) => (name === traits.name ? buffer : buffer.set('name', name)));
}

/** The copies of an entry with a count split its share evenly. */
function toRoutes(sendTo: BufferDefinition['sendTo'], { copiesOf }: Context): Buffer['sendTo'] {
  const shares = new Map<string, number>();
  for (const [name, share] of sharesOf(sendTo).filter(([, share]) => share > 0)) {
    const copies = copiesOf(name);
    for (const copy of copies) shares.set(copy, (shares.get(copy) ?? 0) + share / copies.length);
  }
  return List(shares);
}

function toArrivals(
  { probability, rate, fillCurve, markov }: ArrivalsDefinition,
  start: string | undefined,
): { arrivals: Arrivals; cycle?: List<number> } {
  if (fillCurve) return { arrivals: Arrivals.fillCurve({ fillCurve: List(fillCurve) }) };
  if (markov) return { arrivals: Arrivals.markov(markov) };
  const values = bySlot((rate ?? probability) as Pattern, start);
  const isSteady = values.every((value) => value === values[0]);
  const mean = isSteady ? values[0] : values.reduce((sum, value) => sum + value, 0) / values.length;
  return {
    arrivals: rate === undefined ? Arrivals.probability({ probability: mean }) : Arrivals.rate({ rate: mean }),
    cycle: isSteady ? undefined : List(values),
  };
}

function toBatch(batch: BatchDefinition): Batch {
  if (typeof batch === 'number') return Batch.sizes({ sizes: List([batch]) });
  if (!batch.sizes) return batch.mean === 1 ? Batch.sizes() : Batch.geometric({ mean: batch.mean });
  // Whole-number keys come out of an object in ascending order.
  const weighted = List(Object.entries(batch.sizes)).filter(([, weight]) => weight > 0);
  return Batch.sizes({ sizes: weighted.map(([size]) => Number(size)), weights: weighted.map(([, weight]) => weight) });
}
