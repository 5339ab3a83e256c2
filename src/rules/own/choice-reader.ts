import { shown } from '../../model/flaw.js';
import { hasSpecialists } from '../../model/floor.js';
import { positionsOf } from '../../model/network.js';
import { onceFor, type Model } from '../../model/records.js';
import type { VisitList } from '../../ranking/dispatcher.js';
import { Matching, type Skills } from '../../ranking/matching.js';
import { counted, listed, nearest, quote } from '../../text/wording.js';
import type { Observation } from '../rule.js';
import { factsOf, type TeamFacts } from './facts.js';

/** Its message is the rest of a sentence that begins with who chose, and in which slot. */
export class WrongChoice extends Error {}

/** The slot that is being decided. `chosen` holds what is forced. */
export interface OpenSlot {
  readonly slot: number;
  readonly servers: number;
  readonly chosen: VisitList;
}

/** Each buffer as a group of its own. The order of its teams does not change whether a choice can be served. */
const skillsOf = onceFor((model: Model): Skills => {
  const { buffers, teams } = factsOf(model);
  const teamsOf = buffers.map((): number[] => []);
  for (const [team, { serves }] of teams.entries())
    for (const name of serves) teamsOf[positionsOf(model).get(name)!].push(team);
  return { groupOf: Int32Array.from(buffers.keys()), teamsOf };
});

/** Turns the names that a user's code chose into positions. It changes nothing, so a wrong choice can be made again. */
export class ChoiceReader {
  private readonly positions: ReadonlyMap<string, number>;
  private readonly teams: readonly TeamFacts[];
  /** For trials, apart from the matching that the slot itself uses. Only with specialists. */
  private readonly matching?: Matching;
  /** For each buffer, the last list that named it. */
  private readonly namedIn: Float64Array;
  private lists = 0;

  constructor(
    private readonly model: Model,
    { floor }: Observation,
  ) {
    const { size } = model.buffers;
    this.positions = positionsOf(model);
    this.teams = factsOf(model).teams;
    this.namedIn = new Float64Array(size);
    if (!hasSpecialists(model)) return;
    this.matching = new Matching(skillsOf(model), this.teams.length, floor!.crew!.setUpBy);
  }

  /** The buffers to add to those forced, which push the last of a full list out. */
  read(names: unknown, open: OpenSlot): number[] {
    const buffers = this.positionsOf(names);
    if (buffers.length > open.servers) {
      const onDuty = `${counted(open.servers, 'server is', 'servers are')} on duty`;
      throw new WrongChoice(`chose ${counted(buffers.length, 'buffer')}, but ${onDuty}. Choose at most view.servers.`);
    }
    if (open.chosen.count === 0 && !this.matching) return buffers;
    return this.goDown(buffers, open, (buffer) => {
      const teams = skillsOf(this.model).teamsOf[buffer].map((team) => quote(this.teams[team].name));
      const able = `Only ${listed(teams, { most: 5, last: 'or' })} may, and view.teams says who is on duty.`;
      throw new WrongChoice(
        `chose ${quote(this.nameOf(buffer))}, which no free team serves. ${able} Leave it out, or let pick(ranking) choose.`,
      );
    });
  }

  /** Those forced, and then the best of the ranking that can have a server each, as a built-in rule would take them. */
  pick(ranking: unknown, open: OpenSlot): string[] {
    const { buffers, count } = open.chosen;
    const taken = this.goDown(this.positionsOf(ranking), open, () => {});
    return [...buffers.subarray(0, count), ...taken].map((buffer) => this.nameOf(buffer));
  }

  positionOf(name: unknown): number {
    const position = this.positions.get(name as string);
    if (position !== undefined) return position;
    if (typeof name !== 'string') {
      const what = name === undefined ? 'undefined' : shown(name);
      throw new WrongChoice(`gave ${what} for a buffer. Give its name as text, such as ${quote(this.nameOf(0))}.`);
    }
    const meant = nearest(name, this.positions.keys());
    const remedy = meant === undefined ? 'Use the names in view.buffers.' : `Did you mean ${quote(meant)}?`;
    throw new WrongChoice(`named ${quote(name)}, which is no buffer of this model. ${remedy}`);
  }

  private positionsOf(names: unknown): number[] {
    if (!Array.isArray(names) && !(names instanceof Set)) {
      const what = names === undefined ? 'nothing' : names instanceof Promise ? 'a promise' : shown(names);
      const remedy = names instanceof Promise ? 'To decide with await, use startRun.' : 'To visit none, give [].';
      throw new WrongChoice(`gave ${what}, but must give a list of names. ${remedy}`);
    }
    const list = ++this.lists;
    const buffers: number[] = [];
    for (const name of names) {
      const buffer = this.positionOf(name);
      if (this.namedIn[buffer] === list)
        throw new WrongChoice(`named ${quote(name as string)} twice. A buffer has one server at most: name it once.`);
      this.namedIn[buffer] = list;
      buffers.push(buffer);
    }
    return buffers;
  }

  private goDown(ranking: number[], { slot, servers, chosen }: OpenSlot, refuse: (buffer: number) => void): number[] {
    const { matching } = this;
    if (matching) {
      for (const [team, { shifts }] of this.teams.entries()) matching.open(team, shifts[(slot - 1) % shifts.length]);
      for (let at = 0; at < chosen.count; at++) matching.admit(chosen.buffers[at]);
    }
    const taken: number[] = [];
    for (const buffer of ranking) {
      if (chosen.count + taken.length >= servers) break;
      if (chosen.forced[buffer]) continue;
      if (matching?.admit(buffer) === false) refuse(buffer);
      else taken.push(buffer);
    }
    return taken;
  }

  private nameOf(buffer: number): string {
    return factsOf(this.model).buffers[buffer].name;
  }
}
