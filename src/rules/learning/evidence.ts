/** What has been seen of one buffer's demand from outside, over some slots. */
export interface Finding {
  /** The units that came, and the slots since the finding before. */
  readonly units: number;
  readonly gap: number;
  /** The slots of mean demand that would be expected to show as many. A capacity or a quiet weekday makes them fewer. */
  readonly exposure: number;
  /** Whether `units` is a count, and not in part a guess. */
  readonly isSure: boolean;
}

/** Where findings come from. One `Finding` is used again and again, so read it at once. */
export interface Evidence {
  /** @param rate The buffer's demand, as now believed. */
  atVisit(buffer: number, slot: number, cleared: number, left: number, rate: number): Finding;
}
