import { AgeTable } from '../bandit/age-table.js';
import { LIMITS } from '../model/limits.js';
import { ANY_PRIORITY, type Ranking } from './ranking.js';

/** A priority that depends only on a buffer's kind and age. */
export interface AgePriority {
  /** For each buffer, its kind, numbered from 0 without gaps. */
  readonly kindOf: Int32Array;
  priority(kind: number, age: number): number;
  /** From this age on the priority stays level. */
  settledAge(kind: number): number;
  /** Whether no priority ever falls with age. */
  readonly rises: boolean;
  /** Whether many buffers are apt to have the very same priority. It changes nothing but the speed. */
  readonly tiesOften?: boolean;
  readonly floor?: number;
}

/** Such a priority, remembered. */
export class AgeRanking implements Ranking {
  readonly floor: number;
  readonly kindOf: Int32Array;
  /** By kind. */
  readonly settledAges: Int32Array;
  private readonly table: AgeTable;

  constructor(rule: AgePriority) {
    const kinds = rule.kindOf.reduce((most, kind) => Math.max(most, kind + 1), 0);
    this.floor = rule.floor ?? ANY_PRIORITY;
    this.kindOf = rule.kindOf;
    this.settledAges = new Int32Array(kinds).map((_, kind) => Math.min(rule.settledAge(kind), LIMITS.slots));
    this.table = new AgeTable(kinds, (kind, age) => rule.priority(kind, age));
  }

  priority(buffer: number, age: number): number {
    return this.ofKind(this.kindOf[buffer], age);
  }

  ofKind(kind: number, age: number): number {
    return this.table.get(kind, Math.min(age, this.settledAges[kind]));
  }
}
