// What the schema cannot say: rules that tie several values together.
import { grouped, quote } from '../../text/wording.js';
import { isFields, subject, valueAt, wrongValue, type Fields, type Flaw, type Path } from '../flaw.js';
import { LIMITS } from '../limits.js';
import { CONTENT_RULES } from '../rule-names.js';
import type { BufferDefinition, ModelDefinition } from '../schema.js';

type Traits = Partial<BufferDefinition>;

const REQUIRED = {
  holdingCost: 'holdingCost: 2.5',
  capacity: 'capacity: 20, or capacity: unlimited',
  arrivals: 'arrivals: { probability: 0.2 }',
};

/** The fields of a real floor that another field can leave with no meaning. */
export const FLOOR_CLASHES = ['clearLimit', 'patience', 'lateCost'] as const;

/** What to do about a field that has no effect. */
export function remedyFor(field: string): string {
  return field === 'lateCost' ? 'Add one, as in dueWithin: 2, or remove lateCost.' : 'Remove it.';
}

/** Why `field` can have no effect on a buffer with these traits, if so. */
export function whyMeaningless(field: string | number, traits: Traits): string | undefined {
  const { arrivals, capacity, patience, dueWithin } = traits;
  if (arrivals?.fillCurve && field === 'batch') return 'with a fillCurve one batch fills the buffer';
  if (arrivals?.fillCurve && field === 'lossCost') return 'with a fillCurve nothing is turned away';
  if (arrivals?.fillCurve && (field === 'clearLimit' || field === 'patience'))
    return 'with a fillCurve a buffer is full or empty, and only a visit empties it';
  if (capacity === 'unlimited' && patience === undefined && field === 'lossCost')
    return 'with unlimited capacity nothing is turned away';
  if (dueWithin === undefined && field === 'lateCost') return 'nothing is late without a dueWithin';
  return undefined;
}

export function withDefaults(entry: BufferDefinition, defaults: ModelDefinition['defaults']): BufferDefinition {
  if (!defaults) return entry;
  const own = Object.entries(entry).filter(([, value]) => value !== undefined);
  return Object.fromEntries([...Object.entries(defaults), ...own]) as BufferDefinition;
}

export function copyNames(name: string, count = 1): string[] {
  return count === 1 ? [name] : Array.from({ length: count }, (_, copy) => `${name}-${copy + 1}`);
}

/** Looks past the `known` flaws, so that the user sees all faults at once. */
export function crossFlaws(data: unknown, known: readonly Flaw[]): Flaw[] {
  if (!isFields(data)) return [];
  const flawed = new Set(known.flatMap(({ path }) => [2, 3].map((depth) => path.slice(0, depth).join())));
  const sound = (fields: unknown, path: Path): Traits => {
    if (!isFields(fields)) return {};
    if (known.length === 0) return fields;
    return Object.fromEntries(Object.entries(fields).filter(([key]) => !flawed.has([...path, key].join())));
  };

  const defaults = sound(data.defaults, ['defaults']);
  const flaws = [...demandFlaws(data, ['defaults'], defaults), ...ruleFlaws(data)];
  const entries: unknown[] = Array.isArray(data.buffers) ? data.buffers : [];
  if (data.servers === undefined && data.teams === undefined)
    flaws.push(wrongValue(data, ['servers'], 'must be a whole number, or a list of shifts such as [3, 3, 0].'));
  const receivers = new Set([data.defaults, ...entries].flatMap(receiversOf));
  const names = new Set<string>();
  for (const [position, entry] of entries.entries()) {
    if (!isFields(entry)) continue;
    const path = ['buffers', position];
    const own = sound(entry, path);
    const inherited = Object.entries(defaults).filter(([key]) => entry[key] === undefined);
    const traits: Traits = inherited.length > 0 ? Object.fromEntries([...Object.entries(own), ...inherited]) : own;
    for (const flaw of demandFlaws(data, path, own)) flaws.push(flaw);
    flaws.push(...clashes(data, path, own, traits));
    const receives =
      receivers.size > 0 &&
      (receivers.has(own.name!) || copyNames(own.name!, traits.count).every((copy) => receivers.has(copy)));
    flaws.push(...missing(data, path, entry, receives));

    if (names.size + (traits.count ?? 1) > LIMITS.buffers) {
      const most = `more than ${grouped(LIMITS.buffers)} buffers, the most it can hold`;
      return [
        ...flaws,
        { path, message: `${subject(data, path)} takes the model to ${most}. Lower count, or split it.` },
      ];
    }
    const copies = own.name === undefined ? [] : copyNames(own.name, traits.count);
    const taken = copies.find((name) => names.has(name));
    if (taken !== undefined) {
      const message = `${subject(data, path)}: the name ${quote(taken)} is already used by an earlier buffer. Rename one.`;
      flaws.push({ path: [...path, 'name'], message });
    }
    for (const name of copies) names.add(name);
  }
  return flaws;
}

function receiversOf(entry: unknown): string[] {
  const sendTo = isFields(entry) ? entry.sendTo : undefined;
  return typeof sendTo === 'string' ? [sendTo] : isFields(sendTo) ? Object.keys(sendTo) : [];
}

function* missing(data: Fields, path: Path, entry: Fields, receives: boolean): Generator<Flaw> {
  for (const [key, example] of Object.entries(REQUIRED)) {
    if (key === 'arrivals' && receives) continue;
    if (entry[key] !== undefined || (isFields(data.defaults) && data.defaults[key] !== undefined)) continue;
    yield {
      path,
      message: `${subject(data, path)}: ${key} is missing. Give it here or under defaults, as in ${example}.`,
    };
  }
}

function* clashes(data: Fields, path: Path, own: Traits, traits: Traits): Generator<Flaw> {
  for (const field of ['batch', 'lossCost', ...FLOOR_CLASHES] as const) {
    const why = own[field] && own[field] !== 'unlimited' ? whyMeaningless(field, traits) : undefined;
    if (!why) continue;
    // A dueWithin or a patience that is itself wrong has been told already.
    const needed = field === 'lateCost' ? 'dueWithin' : field === 'lossCost' ? 'patience' : undefined;
    if (needed && !traits[needed] && [path, ['defaults']].some((at) => valueAt(data, [...at, needed]) !== undefined))
      continue;
    yield wrongValue(data, [...path, field], `would have no effect: ${why}. ${remedyFor(field)}`);
  }
  const { arrivals, capacity, initialBacklog = 0 } = traits;
  if (arrivals?.fillCurve && capacity === 'unlimited') {
    const message = `${subject(data, path)}: capacity is unlimited, but a fillCurve needs a buffer that can fill. Give a number, such as 1.`;
    yield { path: [...path, 'capacity'], message };
  }
  if (typeof capacity === 'number' && initialBacklog > capacity) {
    const message = `${subject(data, path)}: initialBacklog is ${initialBacklog}, but the capacity is only ${capacity}. Lower the one or raise the other.`;
    yield { path: [...path, 'initialBacklog'], message };
  }
}

function* demandFlaws(data: Fields, path: Path, { arrivals, batch }: Traits): Generator<Flaw> {
  const wrong = (inner: Path, but: string): Flaw => wrongValue(data, [...path, ...inner], but);
  const given = (fields: object): number => Object.values(fields).filter((value) => value !== undefined).length;

  if (arrivals && given(arrivals) !== 1) {
    yield wrong(['arrivals'], 'must have exactly one of probability, rate, fillCurve or markov.');
  }
  const curve = arrivals?.fillCurve ?? [0];
  if (curve[0] !== 0)
    yield wrong(['arrivals', 'fillCurve', 0], 'must be 0: a buffer is empty at age 0. Put a 0 first.');
  const fall = curve.findIndex((full, age) => full < curve[age - 1]);
  if (fall > 0) {
    const but = `must be at least the ${curve[fall - 1]} before it: a curve never falls. Give the chance of being full by each age.`;
    yield wrong(['arrivals', 'fillCurve', fall], but);
  }
  if (arrivals?.markov?.afterQuiet === 0 && arrivals.markov.afterOrder === 1) {
    const but = 'with afterQuiet 0 demand would never start or stop, and so has no long-run rate. Change either one.';
    yield wrong(['arrivals', 'markov', 'afterOrder'], but);
  }

  if (typeof batch !== 'object') return;
  if (given(batch) !== 1) yield wrong(['batch'], 'must have exactly one of mean or sizes.');
  if (!batch.sizes) return;
  for (const size of Object.keys(batch.sizes)) {
    if (/^[1-9]\d*$/.test(size) && Number(size) <= LIMITS.batch) continue;
    const message = `${subject(data, [...path, 'batch', 'sizes'])} has the size ${quote(size)}, but sizes must be whole numbers from 1 to ${grouped(LIMITS.batch)}.`;
    yield { path: [...path, 'batch', 'sizes', size], message };
  }
  if (!Object.values(batch.sizes).some((weight) => weight > 0)) {
    yield wrong(['batch', 'sizes'], 'needs a size with a weight above 0, as in { 1: 5, 2: 3 }.');
  }
}

function* ruleFlaws(data: Fields): Generator<Flaw> {
  const rules: unknown[] = isFields(data.run) && Array.isArray(data.run.rules) ? data.run.rules : [];
  for (const [position, rule] of rules.slice(0, 100).entries()) {
    const path = ['run', 'rules', position];
    if (rules.indexOf(rule) < position) yield wrongValue(data, path, 'that rule is already listed. Remove one.');
    else if (data.visibility !== 'always' && CONTENT_RULES.some((name) => name === rule)) {
      yield wrongValue(data, path, 'that rule needs to see the contents. Add visibility: always.');
    }
  }
}
