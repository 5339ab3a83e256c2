import { hasChangeover } from '../../model/floor.js';
import { traitsOf, type BufferTraits, type Model } from '../../model/records.js';
import type { VisitList } from '../../ranking/dispatcher.js';
import { Matching, NO_TEAM } from '../../ranking/matching.js';
import { staffingOf } from './staffing.js';

/** What the crew tells of its moves. */
export interface CrewListener {
  onChangeover(buffer: number): void;
  /** A server spends this slot setting up. */
  onSettingUp(buffer: number): void;
  /** The buffer's server has gone elsewhere. */
  onLeave(buffer: number): void;
}

/**
 * The servers, as things with a skill and a place. A team's servers are alike, so a team has as many set-ups as its
 * largest shift has servers, and whoever is on duty may work at any of them.
 */
export class Crew {
  readonly matching: Matching;
  /** For each buffer, the team that is set up, or setting up, there. */
  readonly setUpBy: Int32Array;
  /** For each such buffer, the slots on duty that its change-over still needs. */
  readonly setUpLeft: Int32Array;
  /** By team, the slots of work that its servers have done. */
  readonly busy: Float64Array;
  private readonly buffers: readonly BufferTraits[];
  private readonly shifts: readonly Int32Array[];
  /** By team: its largest shift, the buffers at which it is set up, and its servers at other buffers in this slot. */
  private readonly sizes: number[];
  private readonly setUps: number[][];
  private readonly elsewhere: Int32Array;
  /** For each buffer with a change-over, the last slot in which a server worked there. */
  private readonly lastWorked: Int32Array;
  /** The buffers whose change-over, or first visit, is still to be finished. */
  private readonly committed = new Set<number>();
  /** The buffers that the last visit did not leave empty, under a rule that stays until one does. */
  private readonly unfinished = new Set<number>();

  constructor(
    model: Model,
    private readonly leavesFreely: boolean,
    private readonly listener: CrewListener,
  ) {
    const { shifts, skills } = staffingOf(model);
    const { size } = model.buffers;
    this.buffers = traitsOf(model);
    this.shifts = shifts;
    this.sizes = shifts.map((pattern) => pattern.reduce((most, onDuty) => Math.max(most, onDuty)));
    this.setUps = shifts.map(() => []);
    this.elsewhere = new Int32Array(shifts.length);
    this.busy = new Float64Array(shifts.length);
    this.setUpBy = new Int32Array(size).fill(NO_TEAM);
    this.setUpLeft = new Int32Array(size);
    this.lastWorked = new Int32Array(size);
    this.matching = new Matching(skills, shifts.length, this.setUpBy);
  }

  /** Puts a server where one is known to stand, ready to visit, with the units that its last visit left there. */
  restore(buffer: number, team: number, left: number): void {
    this.setUpBy[buffer] = team;
    this.setUps[team].push(buffer);
    this.noteVisit(buffer, left);
  }

  /** Starts the slot's list with the work that cannot be interrupted. What has no server on duty pauses. */
  resume(slot: number, visits: VisitList): void {
    for (const [team, pattern] of this.shifts.entries()) this.matching.open(team, pattern[(slot - 1) % pattern.length]);
    for (const buffer of this.committed) if (this.matching.pin(buffer)) visits.force(buffer);
  }

  /** Adds the buffers at which a server stays until they are empty. */
  stay(servers: number, visits: VisitList): void {
    for (const buffer of this.unfinished)
      if (visits.count < servers && !visits.forced[buffer] && this.matching.pin(buffer)) visits.force(buffer);
  }

  /** Gives a team to each buffer on the list that has none yet. */
  match({ buffers, count, gate }: VisitList): void {
    const { matching } = this;
    for (let at = 0; at < count; at++) {
      if (matching.teamAt[buffers[at]] === NO_TEAM && !matching.admit(buffers[at]) && gate)
        throw new Error('A rule chose a buffer that no free team serves.');
    }
  }

  /** Sends a server to each buffer on the list, and lists in `ready` those that it can visit in this slot. */
  deploy(slot: number, chosen: VisitList, ready: VisitList): void {
    const { matching, elsewhere } = this;
    const { buffers, count } = chosen;
    this.match(chosen);
    ready.count = 0;
    elsewhere.fill(0);
    for (let at = 0; at < count; at++) {
      const buffer = buffers[at];
      const team = matching.teamAt[buffer];
      // Only a yardstick makes visits for which there is no server.
      if (team === NO_TEAM || this.work(buffer, team, slot)) ready.add(buffer);
    }
    for (let team = 0; team < elsewhere.length; team++) {
      while (this.setUps[team].length + elsewhere[team] > this.sizes[team]) this.leave(this.longestIdle(team));
    }
  }

  noteVisit(buffer: number, left: number): void {
    if (this.setUpBy[buffer] === NO_TEAM) return;
    this.committed.delete(buffer);
    if (left > 0 && !this.leavesFreely) this.unfinished.add(buffer);
    else this.unfinished.delete(buffer);
  }

  /** One server's slot at a buffer. True if that is a visit, and false if it goes to setting up. */
  private work(buffer: number, team: number, slot: number): boolean {
    this.busy[team]++;
    if (!hasChangeover(this.buffers[buffer])) {
      this.elsewhere[team]++;
      return true;
    }
    if (this.setUpBy[buffer] !== team) this.beginChangeover(buffer, team);
    this.lastWorked[buffer] = slot;
    if (this.setUpLeft[buffer] === 0) return true;
    this.setUpLeft[buffer]--;
    this.listener.onSettingUp(buffer);
    return false;
  }

  private beginChangeover(buffer: number, team: number): void {
    if (this.setUpBy[buffer] !== NO_TEAM) this.leave(buffer);
    this.setUpBy[buffer] = team;
    this.setUpLeft[buffer] = this.buffers[buffer].changeover;
    this.setUps[team].push(buffer);
    this.committed.add(buffer);
    this.listener.onChangeover(buffer);
  }

  /** The set-up that is given up first. Ties go to file order. */
  private longestIdle(team: number): number {
    const { lastWorked } = this;
    return this.setUps[team].reduce((best, buffer) =>
      (lastWorked[buffer] - lastWorked[best] || buffer - best) < 0 ? buffer : best,
    );
  }

  private leave(buffer: number): void {
    const setUps = this.setUps[this.setUpBy[buffer]];
    setUps[setUps.indexOf(buffer)] = setUps[setUps.length - 1];
    setUps.pop();
    this.setUpBy[buffer] = NO_TEAM;
    this.committed.delete(buffer);
    this.unfinished.delete(buffer);
    this.listener.onLeave(buffer);
  }
}
