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
