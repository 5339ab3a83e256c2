// One change to a definition that may not have been checked yet.
import { InputError } from '../../input/input-error.js';
import { listed, nearest, printable, quote } from '../../text/wording.js';
import { copyNames, withDefaults } from '../checks/cross-checks.js';
import { isFields, shown, valueAt, type Fields } from '../flaw.js';
import { sharesOf } from '../checks/floor-checks.js';
import { LIMITS } from '../limits.js';
import type { Target } from './path.js';
import type { BufferDefinition, ModelDefinition } from '../schema.js';
import { put } from './put.js';

export interface Edit extends Target {
  /** The path as it was typed. */
  readonly text: string;
  readonly value: unknown;
}

/** `defaults.capacity=-1`: the place of a fault that an edit made. */
export function editText({ text, value }: Edit): string {
  return `${printable(text)}=${shown(value)}`;
}

export function applied(data: ModelDefinition, edit: Edit): ModelDefinition {
  const { buffer, team, path, value } = edit;
  if (buffer !== undefined) return inBuffers(buffer === null ? data : singledOut(data, buffer), edit);
  if (team !== undefined) {
    const paths = teamsOf(data, edit).map((position) => ['teams', position, ...path]);
    return paths.reduce((edited, full) => put(edited, full, value) as ModelDefinition, data);
  }
  if (path[0] === 'servers' && value !== undefined && data.teams !== undefined) {
    const example = `teams[${quote(teamNames(data)[0] ?? '')}].servers`;
    throw new InputError(
      `the model has teams, and each has its own servers. Change a team's instead, with the path ${example}, or all teams' with teams[*].servers.`,
      { file: editText(edit) },
    );
  }
  return put(data, path, value) as ModelDefinition;
}

function inBuffers(data: ModelDefinition, { buffer, path, value }: Edit): ModelDefinition {
  const edited = (entry: BufferDefinition): BufferDefinition => {
    const whole = put(withDefaults(entry, data.defaults), path, value) as Fields;
    return { ...entry, [path[0]]: whole[path[0]] };
  };
  return {
    ...data,
    buffers: data.buffers.map((entry) => ((buffer ?? entry.name) === entry.name ? edited(entry) : entry)),
  };
}

function teamNames({ teams }: ModelDefinition): string[] {
  return Array.isArray(teams) ? teams.map((team) => String(valueAt(team, ['name']))) : [];
}

/** The positions of the teams that an edit reaches. */
export function teamsOf(data: ModelDefinition, edit: Edit): number[] {
  const [names, { team }] = [teamNames(data), edit];
  const reached = [...names.keys()].filter((at) => team === null || team === at || team === names[at]);
  if (reached.length > 0) return reached;
  const meant = typeof team === 'string' && nearest(team, names);
  const remedy = meant ? `Did you mean ${quote(meant)}?` : `The teams are ${listed(names.map(quote), { most: 10 })}.`;
  let message = `no team is named ${quote(String(team))}. ${remedy}`;
  if (typeof team === 'number') message = `there is no team ${team}, as positions start at 0. ${remedy}`;
  if (names.length === 0) message = 'the model has no teams. Change servers instead, or add teams to the model.';
  throw new InputError(message, { file: editText(edit) });
}

/** The definition, with the count that holds the copy `name` split into its copies. */
function singledOut(data: ModelDefinition, name: string): ModelDefinition {
  if (data.buffers.some((entry) => entry.name === name)) return data;
  const [, stem, copy] = /^(.*)-([1-9]\d*)$/s.exec(name) ?? [];
  const holder = data.buffers.find((entry) => entry.name === stem);
  const count = (holder && withDefaults(holder, data.defaults).count) ?? 1;
  if (!(count > 1 && count <= LIMITS.buffers && Number(copy) <= count)) {
    const names = data.buffers.map((entry) => String(entry.name));
    const remedy = `Did you mean ${quote(nearest(name, names) ?? names[0] ?? '')}? Paths reach a buffer by its name.`;
    throw new InputError(`No buffer is named ${quote(name)}. ${remedy}`);
  }
  const copies = copyNames(stem, count);
  const buffers = data.buffers.flatMap((entry) =>
    entry === holder ? copies.map((copyName) => ({ ...entry, name: copyName, count: 1 })) : entry,
  );
  return withCopiesNamed({ ...data, buffers }, stem, copies);
}

/** Once a count is split its name is gone, so routes and teams must name the copies. */
function withCopiesNamed(data: ModelDefinition, stem: string, copies: readonly string[]): ModelDefinition {
  const rerouted = <Entry extends Partial<BufferDefinition>>(entry: Entry): Entry => {
    const shares = new Map(sharesOf(entry.sendTo));
    const share = shares.get(stem);
    if (typeof share !== 'number') return entry;
    shares.delete(stem);
    for (const copy of copies) shares.set(copy, (shares.get(copy) ?? 0) + share / copies.length);
    return { ...entry, sendTo: Object.fromEntries(shares) };
  };
  const edited = { ...data, buffers: data.buffers.map(rerouted) };
  if (isFields(data.defaults)) edited.defaults = rerouted(data.defaults);
  if (Array.isArray(data.teams)) {
    edited.teams = data.teams.map((team) =>
      Array.isArray(team?.serves)
        ? { ...team, serves: team.serves.flatMap((name) => (name === stem ? copies : name)) }
        : team,
    );
  }
  return edited;
}
