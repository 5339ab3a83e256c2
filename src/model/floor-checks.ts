// Checks that span buffers: who serves whom, where units go next, and the calendar. They run on a well-formed definition.
import { grouped, listed, nearest, quote } from '../text/wording.js';
import { copyNames, whyMeaningless, withDefaults } from './checks.js';
import { subject, wrongValue, type Flaw, type Path } from './flaw.js';
import { LIMITS } from './limits.js';
import { routesOf, trapped } from './network.js';
import type { Model } from './records.js';
import type { BufferDefinition, ModelDefinition } from './schema.js';
import { bySlot, commonPeriod, daysOf, isByWeekday, WEEKDAYS } from './weekdays.js';

/** The buffers that each name stands for: itself, or the copies of an entry with a count. */
export function namedBuffers({ buffers, defaults }: ModelDefinition): Map<string, readonly string[]> {
  const copies = buffers.map(({ name, count }) => copyNames(name, count ?? defaults?.count));
  const named = new Map<string, readonly string[]>(buffers.map(({ name }, at) => [name, copies[at]]));
  for (const name of copies.flat()) named.set(name, [name]);
  return named;
}

export function sharesOf(sendTo: BufferDefinition['sendTo']): [string, number][] {
  return typeof sendTo === 'string' ? [[sendTo, 1]] : Object.entries(sendTo ?? {});
}

export function floorFlaws(data: ModelDefinition): Flaw[] {
  const hasNames = data.teams || data.defaults?.sendTo || data.buffers.some(({ sendTo }) => sendTo);
  const named = hasNames ? namedBuffers(data) : new Map<string, string[]>();
  return [...teamFlaws(data, named), ...routeFlaws(data, named), ...calendarFlaws(data), ...idleDefaults(data)];
}

type Names = ReadonlyMap<string, readonly string[]>;

function unknownName(data: ModelDefinition, path: Path, name: string, named: Names): Flaw {
  const meant = nearest(name, named.keys());
  const remedy = meant ? `Did you mean ${quote(meant)}?` : 'Add that buffer, or correct the name.';
  return { path, message: `${subject(data, path)} names ${quote(name)}, but no buffer has that name. ${remedy}` };
}

function* teamFlaws(data: ModelDefinition, named: Names): Generator<Flaw> {
  const { teams, servers, start } = data;
  if (!teams) return;
  if (servers !== undefined) {
    const but = `the model has teams, which stand in its place. Remove it, and give each team its own, as in teams[0].servers.`;
    yield wrongValue(data, ['servers'], but);
  }
  for (const [at, { name, serves = [] }] of teams.entries()) {
    if (teams.findIndex((team) => team.name === name) < at)
      yield wrongValue(data, ['teams', at, 'name'], 'an earlier team has that name. Rename one.');
    for (const [place, buffer] of serves.entries())
      if (!named.has(buffer)) yield unknownName(data, ['teams', at, 'serves', place], buffer, named);
  }
  if (commonPeriod(teams.map((team) => bySlot(team.servers, start).length)) > LIMITS.shifts) {
    const message = `the teams' shifts repeat together only after more than ${grouped(LIMITS.shifts)} slots. Give their lists the same length.`;
    yield { path: ['teams'], message };
  }
}

/** The path and the fields of `defaults` and of each entry. */
function entriesOf({ defaults = {}, buffers }: ModelDefinition): [Path, Partial<BufferDefinition>][] {
  return [[['defaults'], defaults], ...buffers.map((entry, at): [Path, BufferDefinition] => [['buffers', at], entry])];
}

function* routeFlaws(data: ModelDefinition, named: Names): Generator<Flaw> {
  if (named.size === 0) return;
  for (const [entry, { sendTo }] of entriesOf(data)) {
    const [path, shares] = [[...entry, 'sendTo'], sharesOf(sendTo)];
    for (const [name] of shares) if (!named.has(name)) yield unknownName(data, path, name, named);
    const total = shares.reduce((sum, [, share]) => sum + share, 0);
    if (total > 1 + 1e-9) {
      const message = `${subject(data, path)} has shares that add up to ${Number(total.toPrecision(10))}, but the most is 1. Lower them; what is not sent on leaves.`;
      yield { path, message };
    }
  }
}

function* calendarFlaws(data: ModelDefinition): Generator<Flaw> {
  const { start, slot } = data;
  if (start !== undefined && new Date(start).toJSON()?.slice(0, 10) !== start)
    yield wrongValue(data, ['start'], 'there is no such date. Write it as year-month-day, such as 2026-03-02.');
  for (const [path, pattern] of weekdayPatterns(data)) {
    const days = Object.keys(pattern).flatMap(daysOf);
    const twice = days.find((day, at) => days.indexOf(day) < at);
    if (twice !== undefined) yield wrongValue(data, path, `names ${WEEKDAYS[twice]} twice. Give each day once.`);
    else if (slot !== undefined && !/^days?$/i.test(slot))
      yield wrongValue(data, path, `weekdays need slots of a day, and slot is ${quote(slot)}. Give a list by slot.`);
  }
}

/** Every value that is given by weekday, with its path. */
export function* weekdayPatterns(data: ModelDefinition): Generator<[Path, Readonly<Record<string, number>>]> {
  if (isByWeekday(data.servers)) yield [['servers'], data.servers];
  for (const [at, { servers }] of data.teams?.entries() ?? [])
    if (isByWeekday(servers)) yield [['teams', at, 'servers'], servers];
  for (const [path, { arrivals }] of entriesOf(data)) {
    if (isByWeekday(arrivals?.rate)) yield [[...path, 'arrivals', 'rate'], arrivals.rate];
    if (isByWeekday(arrivals?.probability)) yield [[...path, 'arrivals', 'probability'], arrivals.probability];
  }
}

/** A default passes over the buffers that have no use for it. One that none can use is a slip. */
function* idleDefaults(data: ModelDefinition): Generator<Flaw> {
  for (const field of ['clearLimit', 'lateCost', 'patience'] as const) {
    if (!data.defaults?.[field]) continue;
    const reasons = data.buffers.map((entry) => whyMeaningless(field, withDefaults(entry, data.defaults)));
    if (reasons.every(Boolean)) yield wrongValue(data, ['defaults', field], `would have no effect: ${reasons[0]}.`);
  }
}

/** What shows only once counts and names are spelt out. */
export function networkFlaws(data: ModelDefinition, model: Model): Flaw[] {
  const routes = routesOf(model);
  if (!routes && model.teams.isEmpty()) return [];
  const buffers = model.buffers.toArray();
  const entryOf = data.buffers.flatMap(({ name, count }, at) =>
    copyNames(name, count ?? data.defaults?.count).map(() => at),
  );
  const flaw = (found: readonly number[], words: (names: string) => string): Flaw[] => {
    const names = found.map((buffer) => quote(buffers[buffer].name));
    return found.length > 0
      ? [{ path: ['buffers', entryOf[found[0]]], message: words(listed(names, { most: 6 })) }]
      : [];
  };
  const served = new Set(model.teams.flatMap(({ serves }) => serves ?? buffers.map(({ name }) => name)));
  const receivers = new Set(routes?.flat().map(({ to }) => to));
  return [
    ...flaw(
      routes ? trapped(routes) : [],
      (names) =>
        `sendTo makes a loop with no way out: units that reach ${names} never leave. Send on less than all, as in sendTo: { rework: 0.1 }.`,
    ),
    ...flaw(
      [...receivers].filter((buffer) => buffers[buffer].arrivals.kind === 'fillCurve'),
      (names) =>
        `sendTo sends units to ${names}, but a fillCurve alone decides when a buffer is full. Use a rate there.`,
    ),
    ...flaw(
      model.teams.isEmpty() ? [] : [...buffers.keys()].filter((buffer) => !served.has(buffers[buffer].name)),
      (names) => `no team serves ${names}. Add each to some team's serves, or remove it.`,
    ),
  ];
}
