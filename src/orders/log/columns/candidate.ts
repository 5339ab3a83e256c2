import type { Profile } from './profile.js';

/** A column that was considered for a role in a log. */
export interface ColumnCandidate {
  readonly role: 'date' | 'item' | 'quantity' | 'price';
  /** Counted from 1. */
  readonly column: number;
  /** Its header, or empty if it has none. */
  readonly name: string;
  /** The sum of the evidence, for comparing the candidates of one role. It is no probability. */
  readonly score: number;
  readonly chosen: boolean;
  /** What speaks for it and against it, each with its points. */
  readonly evidence: readonly string[];
}

/** A column's points for one role, as they are gathered. */
export class Scored {
  score = 0;
  readonly evidence: string[] = [];
  /** Whether its header is one of the role's usual names. */
  hasUsualName = false;
  /** Of a price: the column holds the line's total. */
  isTotal = false;
  /** It would be taken on so little evidence that the user should check. */
  isGuess = false;

  constructor(readonly profile: Profile) {}

  add(points: number, reason: string): this {
    this.score = Number((this.score + points).toFixed(1));
    this.evidence.push(`${reason} (${points < 0 ? '' : '+'}${Number(points.toFixed(1))})`);
    return this;
  }

  /** Adds the points for its place among the role's usual names, if it has one. */
  named(names: readonly RegExp[], points: readonly number[]): boolean {
    const rank = this.profile.rankIn(names);
    if (rank >= 0) this.add(points[rank], 'a usual name');
    return (this.hasUsualName = rank >= 0);
  }
}

/** The likeliest first. Ties go to the column on the left. */
export function ranked(candidates: readonly Scored[]): Scored[] {
  return candidates.filter(({ evidence }) => evidence.length > 0).sort((a, b) => b.score - a.score);
}
