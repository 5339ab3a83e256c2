import { List } from 'immutable';
import { InputError, type Fault, type Place } from '../input/input-error.js';
import { grouped } from '../text/wording.js';
import { copyNames, crossFlaws, whyMeaningless, withDefaults } from './checks.js';
import { ownCopy } from './edits/put.js';
import { valueAt, type Flaw, type Path } from './flaw.js';
import { floorFlaws, namedBuffers, networkFlaws, sharesOf } from './floor-checks.js';
import { LIMITS } from './limits.js';
import { Arrivals, Batch, Buffer, meanServers, Model, Run, Team } from './records.js';
import { modelFlaws } from './schema-flaws.js';
import type { BufferDefinition, ModelDefinition } from './schema.js';
import { bySlot, commonPeriod, type Pattern } from './weekdays.js';

/** Ties a path in a definition to where the user wrote it. */
export type Locate = (path: Path) => Place;

/** What a model was made from. */
export interface Origin {
  readonly definition: ModelDefinition;
  /** The files that were read, which no output may overwrite. */
  readonly files: readonly string[];
}

// Kept beside the record, not in it, so that a record altered with `set` cannot carry a stale definition.
const origins = new WeakMap<Model, Origin>();

export function knownOrigin(model: Model): Origin | undefined {
  return origins.get(model);
}

/** An InputError that also knows the path of each fault. */
export class FlawedModel extends InputError {
  readonly #flaws: readonly (Flaw & Fault)[];

  constructor(flaws: readonly (Flaw & Fault)[]) {
    super(flaws.map(({ file, line, message }) => ({ ...(file && { file }), ...(line && { line }), message })));
    this.#flaws = flaws;
  }

  get flaws(): readonly (Flaw & Fault)[] {
    return this.#flaws;
  }
}

/** Checks `data` as a model file's contents, and throws an InputError with every fault. */
export function checkedModel(data: unknown, locate: Locate = () => ({}), files: Origin['files'] = []): Model {
  refuse(lengthFlaws(data), locate);
  const flaws = modelFlaws(data);
  refuse(flaws.concat(crossFlaws(data, flaws)), locate);
  const definition = data as ModelDefinition;
  if (!Array.isArray(definition.buffers)) {
    throw new InputError(
      'buffers names a sheet, which only a model file can do. List the buffers instead.',
      locate([]),
    );
  }
  refuse(floorFlaws(definition), locate);
  const model = toModel(definition);
  refuse([...promiseFlaws(model), ...networkFlaws(definition, model)], locate);
  origins.set(model, { files, definition });
  return model;
}

/**
 * Makes a model from plain data, written as in a model file.
 * @throws InputError with every fault found.
 */
export function buildModel(definition: ModelDefinition): Model {
  // A copy, so that what the caller does to the data afterwards cannot reach the model.
  return checkedModel(ownCopy(definition));
}

function refuse(flaws: readonly Flaw[], locate: Locate): void {
  if (flaws.length === 0) return;
  const placed = flaws.map(({ path, message }) => ({ path, message, ...locate(path) }));
  throw new FlawedModel(placed.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
}

/** Comes before the other checks, which would go through every entry. */
function lengthFlaws(data: unknown): Flaw[] {
  const buffers = valueAt(data, ['buffers']);
  if (!Array.isArray(buffers) || buffers.length <= LIMITS.buffers) return [];
  const message = `buffers is a list of ${grouped(buffers.length)}: more than ${grouped(LIMITS.buffers)} buffers, the most that a model can hold. Split it.`;
  return [{ path: ['buffers'], message }];
}

function promiseFlaws(model: Model): Flaw[] {
  const needed = model.buffers.reduce((sum, buffer) => sum + 1 / buffer.revisitWithin, 0);
  const available = meanServers(model);
  if (needed <= available * (1 + 1e-9)) return [];
  const [need, have] = [needed, available].map((visits) => Number(visits.toPrecision(5)));
  const [field, giver] = model.teams.isEmpty() ? ['servers', 'servers gives'] : ['teams', 'the teams give'];
  const message = `the promises (revisitWithin) need ${need} visits a slot, but ${giver} ${have}. Add servers, or promise less.`;
  return [{ path: [field], message }];
}

/** What turns the names and weekdays of a definition into buffers and slots. */
interface Context {
  readonly start?: string;
  readonly copiesOf: (name: string) => readonly string[];
  /** Those of `defaults`, made once: a long list would be costly to make for each entry. */
  readonly inherited?: { readonly from: BufferDefinition['arrivals']; readonly made: ReturnType<typeof toArrivals> };
}

function toModel(definition: ModelDefinition): Model {
  const { name, servers, visibility, defaults, buffers, run, slot, currency, start } = definition;
  let named: ReturnType<typeof namedBuffers> | undefined;
  const context: Context = {
    start,
    copiesOf: (name) => (named ??= namedBuffers(definition)).get(name)!,
    inherited: defaults?.arrivals && { from: defaults.arrivals, made: toArrivals(defaults.arrivals, start) },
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
  const { inherited, start } = context;
  const buffer = Buffer({
    ...traits,
    ...(inherited && inherited.from === traits.arrivals
      ? inherited.made
      : toArrivals(traits.arrivals ?? { probability: 0 }, start)),
    capacity: traits.capacity === 'unlimited' ? Infinity : traits.capacity,
    lossCost: meant('lossCost'),
    batch: batch === undefined ? undefined : toBatch(batch),
    clearLimit: clearLimit === 'unlimited' ? undefined : clearLimit,
    lateCost: meant('lateCost'),
    patience: meant('patience'),
    sendTo: traits.sendTo === undefined ? undefined : toRoutes(traits.sendTo, context),
  });
  return copyNames(traits.name, traits.count).map((name) => buffer.set('name', name));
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
  { probability, rate, fillCurve, markov }: NonNullable<BufferDefinition['arrivals']>,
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

function toBatch(batch: NonNullable<BufferDefinition['batch']>): Batch {
  if (typeof batch === 'number') return Batch.sizes({ sizes: List([batch]) });
  if (!batch.sizes) return batch.mean === 1 ? Batch.sizes() : Batch.geometric({ mean: batch.mean });
  // Whole-number keys come out of an object in ascending order.
  const weighted = List(Object.entries(batch.sizes)).filter(([, weight]) => weight > 0);
  return Batch.sizes({ sizes: weighted.map(([size]) => Number(size)), weights: weighted.map(([, weight]) => weight) });
}
