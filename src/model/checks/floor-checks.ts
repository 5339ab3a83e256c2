// Checks that span buffers: who serves whom, where units go next, and the calendar. They run on a well-formed definition.
import { grouped, listed, nearest, quote } from '../../text/wording.js';
import { copyNames, FLOOR_CLASHES, remedyFor, whyMeaningless, withDefaults } from './cross-checks.js';
import { subject, wrongValue, type Flaw, type Path } from '../flaw.js';
import { LIMITS } from '../limits.js';
import { routesOf, trapped } from '../network.js';
import type { Model } from '../records.js';
import type { BufferDefinition, ModelDefinition } from '../schema.js';
import { bySlot, commonPeriod, daysOf, isByWeekday, WEEKDAYS } from '../weekdays.js';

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

/** Whether any team or route may refer to a buffer by its name. */
function namesBuffers({ teams, defaults, buffers }: ModelDefinition): boolean {
  return Boolean(teams ?? defaults?.sendTo) || buffers.some(({ sendTo }) => sendTo);
}

export function floorFlaws(data: ModelDefinition): Flaw[] {
  const named = namesBuffers(data) ? namedBuffers(data) : new Map<string, string[]>();
  return [
    ...teamFlaws(data),
    ...shareFlaws(data),
    ...nameFlaws(data, named),
    ...sizeFlaws(data, named),
    ...calendarFlaws(data),
    ...idleDefaults(data),
  ];
}

type Names = ReadonlyMap<string, readonly string[]>;

/** Every buffer's name that a team or a route gives, with its path. */
function* references(data: ModelDefinition): Generator<[Path, string]> {
  for (const [at, { serves = [] }] of data.teams?.entries() ?? [])
    for (const [place, name] of serves.entries()) yield [['teams', at, 'serves', place], name];
  for (const [entry, { sendTo }] of entriesOf(data))
    for (const [name] of sharesOf(sendTo)) yield [[...entry, 'sendTo'], name];
}

/** Each suggestion is a search through all names. */
const MOST_SUGGESTIONS = 3;

function* nameFlaws(data: ModelDefinition, named: Names): Generator<Flaw> {
  if (named.size === 0) return;
  const unknown = [...references(data)].filter(([, name]) => !named.has(name));
  for (const [path, name] of unknown) {
    const meant = unknown.length <= MOST_SUGGESTIONS && nearest(name, named.keys());
    const remedy = meant ? `Did you mean ${quote(meant)}?` : 'Add that buffer, or correct the name.';
    yield { path, message: `${subject(data, path)} names ${quote(name)}, but no buffer has that name. ${remedy}` };
  }
}

/** Counts multiply: a thousand copies that send to a thousand make a million routes. */
function* sizeFlaws({ buffers, defaults, teams = [] }: ModelDefinition, named: Names): Generator<Flaw> {
  if (named.size === 0) return;
  const reach = (names: readonly string[]): number =>
    names.reduce((sum, name) => sum + (named.get(name)?.length ?? 0), 0);
  const fanOut = (sendTo: BufferDefinition['sendTo']): number => reach(sharesOf(sendTo).map(([name]) => name));
  const inherited = fanOut(defaults?.sendTo);
  const routes = buffers.reduce(
    (sum, { count = defaults?.count ?? 1, sendTo }) =>
      sum + count * (sendTo === undefined ? inherited : fanOut(sendTo)),
    0,
  );
  const most = `with each count spelt out, but the most is ${grouped(LIMITS.links)}`;
  if (routes > LIMITS.links)
    yield { path: ['buffers'], message: `sendTo joins ${grouped(routes)} pairs of buffers, ${most}. Send to fewer.` };
  const skills = teams.reduce((sum, { serves = [] }) => sum + reach(serves), 0);
  if (skills > LIMITS.links) {
    const message = `the teams' serves name ${grouped(skills)} buffers, ${most}. Leave out serves where a team serves all.`;
    yield { path: ['teams'], message };
  }
}

function* teamFlaws(data: ModelDefinition): Generator<Flaw> {
  const { teams, servers, start } = data;
  if (!teams) return;
  if (servers !== undefined) {
    const but = `the model has teams, which stand in its place. Remove it, and give each team its own, as in teams[0].servers.`;
    yield wrongValue(data, ['servers'], but);
  }
  for (const [at, { name }] of teams.entries()) {
    if (teams.findIndex((team) => team.name === name) < at)
      yield wrongValue(data, ['teams', at, 'name'], 'an earlier team has that name. Rename one.');
  }
  if (commonPeriod(teams.map((team) => bySlot(team.servers, start).length)) > LIMITS.shifts) {
    const message = `the teams' shifts repeat together only after more than ${grouped(LIMITS.shifts)} slots. Give their lists the same length.`;
    yield { path: ['teams'], message };
  }
}

/** The path and the fields of `defaults` and of each entry. */
function* entriesOf({ defaults = {}, buffers }: ModelDefinition): Generator<[Path, Partial<BufferDefinition>]> {
  yield [['defaults'], defaults];
  for (const [at, entry] of buffers.entries()) yield [['buffers', at], entry];
}

function* shareFlaws(data: ModelDefinition): Generator<Flaw> {
  for (const [entry, { sendTo }] of entriesOf(data)) {
    if (sendTo === undefined) continue;
    const [path, shares] = [[...entry, 'sendTo'], sharesOf(sendTo)];
    // The schema passes over a key called __proto__.
    for (const [name, share] of shares)
      if (typeof share !== 'number' || !(share >= 0))
        yield wrongValue(data, [...path, name], 'must lie between 0 and 1.');
    const total = shares.reduce((sum, [, share]) => sum + share, 0);
    if (total > 1 + 1e-9) {
      const message = `${subject(data, path)} has shares that add up to ${Number(total.toPrecision(10))}, but the most is 1. Lower them; what is not sent on leaves.`;
      yield { path, message };
    }
  }
}

const DAY_SLOT = /^((1|one|a|calendar) )?(days?|daily|tag|jour|d[ií]a|dag|giorno)$/i;

function* calendarFlaws(data: ModelDefinition): Generator<Flaw> {
  const { start, slot } = data;
  if (start !== undefined && new Date(start).toJSON()?.slice(0, 10) !== start)
    yield wrongValue(data, ['start'], 'there is no such date. Write it as year-month-day, such as 2026-03-02.');
  for (const [path, pattern] of weekdayPatterns(data)) {
    // The schema passes over a key of this name.
    if (Object.hasOwn(pattern, '__proto__')) {
      yield { path, message: `${subject(data, path)} has the day "__proto__", but must name weekdays.` };
      continue;
    }
    const days = Object.keys(pattern).flatMap(daysOf);
    const twice = days.find((day, at) => days.indexOf(day) < at);
    if (twice !== undefined) yield wrongValue(data, path, `names ${WEEKDAYS[twice]} twice. Give each day once.`);
    else if (slot !== undefined && !DAY_SLOT.test(slot.trim()))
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
  for (const field of FLOOR_CLASHES) {
    if (!data.defaults?.[field] || data.defaults[field] === 'unlimited') continue;
    const reasons = data.buffers.map((entry) => whyMeaningless(field, withDefaults(entry, data.defaults)));
    if (reasons.every(Boolean))
      yield wrongValue(data, ['defaults', field], `would have no effect: ${reasons[0]}. ${remedyFor(field)}`);
  }
}

/** What shows only once counts and names are spelt out. */
export function networkFlaws(data: ModelDefinition, model: Model): Flaw[] {
  if (!namesBuffers(data)) return [];
  const routes = routesOf(model);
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
  const servesAll = model.teams.isEmpty() || model.teams.some(({ serves }) => serves === undefined);
  const served = new Set(model.teams.flatMap(({ serves }) => serves ?? []));
  const receivers = new Set(routes?.flat().map(({ to }) => to));
  return [
    ...flaw(
      routes ? trapped(routes) : [],
      (names) =>
        `sendTo makes a loop with no way out: units that reach ${names} never leave. Send on less than all, as in sendTo: { rework: 0.1 }, or let the last stage send to none, with sendTo: {}.`,
    ),
    ...flaw(
      [...receivers].filter((buffer) => buffers[buffer].arrivals.kind === 'fillCurve'),
      (names) =>
        `sendTo sends units to ${names}, but a fillCurve alone decides when a buffer is full. Use a rate there.`,
    ),
    ...flaw(
      servesAll ? [] : [...buffers.keys()].filter((buffer) => !served.has(buffers[buffer].name)),
      (names) => `no team serves ${names}. Add each to some team's serves, or remove it.`,
    ),
  ];
}
