import type { Gate } from './dispatcher.js';

export const NO_TEAM = -1;

/** Who may serve whom. Buffers that the same teams may serve form a group. */
export interface Skills {
  readonly groupOf: Int32Array;
  /** For each group, its teams, in the order in which they are tried. */
  readonly teamsOf: readonly (readonly number[])[];
}

/**
 * Gives each buffer of a slot a server, by augmenting paths (Kuhn, 1955): a buffer is taken if all those taken can
 * still have one each, though some may have to change teams for it.
 */
export class Matching implements Gate {
  /** For each buffer, the team that it has in this slot. */
  readonly teamAt: Int32Array;
  /** By team: its servers not yet taken, the buffers that keep it, and those that could go to another. */
  private readonly free: Int32Array;
  private readonly pinned: number[][];
  private readonly movable: number[][];
  /** The groups that were refused. Taking more buffers never frees a server, so they stay refused. */
  private readonly closed: Uint8Array;
  private readonly searched: Uint8Array;

  /** A buffer keeps the team that `setUpBy` names, if that can be done. */
  constructor(
    private readonly skills: Skills,
    teams: number,
    private readonly setUpBy: Int32Array,
  ) {
    this.teamAt = new Int32Array(skills.groupOf.length).fill(NO_TEAM);
    this.free = new Int32Array(teams);
    this.pinned = Array.from({ length: teams }, () => []);
    this.movable = Array.from({ length: teams }, () => []);
    this.closed = new Uint8Array(skills.teamsOf.length);
    this.searched = new Uint8Array(teams);
  }

  /** Starts a slot afresh for one team. */
  open(team: number, onDuty: number): void {
    const { teamAt, pinned, movable } = this;
    while (pinned[team].length > 0) teamAt[pinned[team].pop()!] = NO_TEAM;
    while (movable[team].length > 0) teamAt[movable[team].pop()!] = NO_TEAM;
    this.free[team] = onDuty;
    if (team === 0) this.closed.fill(0);
  }

  isClosed(buffer: number): boolean {
    return this.closed[this.skills.groupOf[buffer]] === 1;
  }

  mayAdmit(buffer: number): boolean {
    return !this.isClosed(buffer) && this.teamAt[buffer] === NO_TEAM;
  }

  admit(buffer: number): boolean {
    if (this.isClosed(buffer)) return false;
    if (this.pin(buffer) || this.placeFree(buffer)) return true;
    this.searched.fill(0);
    if (this.place(buffer)) return true;
    this.closed[this.skills.groupOf[buffer]] = 1;
    return false;
  }

  /** Takes the buffer only if it can have the team that is set up for it. */
  pin(buffer: number): boolean {
    const team = this.setUpBy[buffer];
    if (team === NO_TEAM) return false;
    if (this.free[team] === 0) this.searched.fill(0);
    return (this.free[team] > 0 || this.vacate(team)) && this.take(buffer, team, this.pinned);
  }

  private placeFree(buffer: number): boolean {
    for (const team of this.teamsFor(buffer)) if (this.free[team] > 0) return this.take(buffer, team, this.movable);
    return false;
  }

  private place(buffer: number): boolean {
    for (const team of this.teamsFor(buffer))
      if (!this.searched[team] && this.vacate(team)) return this.take(buffer, team, this.movable);
    return false;
  }

  /** Frees one server of a busy team, by moving one of its buffers to another team. */
  private vacate(team: number): boolean {
    const members = this.movable[team];
    this.searched[team] = 1;
    for (let at = 0; at < members.length; at++) {
      if (!this.placeFree(members[at]) && !this.place(members[at])) continue;
      members[at] = members[members.length - 1];
      members.pop();
      this.free[team]++;
      return true;
    }
    return false;
  }

  private take(buffer: number, team: number, members: number[][]): true {
    this.free[team]--;
    this.teamAt[buffer] = team;
    members[team].push(buffer);
    return true;
  }

  private teamsFor(buffer: number): readonly number[] {
    return this.skills.teamsOf[this.skills.groupOf[buffer]];
  }
}
