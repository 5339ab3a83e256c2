import type { AgeRanking } from './age-ranking.js';
import type { VisitList } from './dispatcher.js';
import { Grades, OUT } from './grades.js';
import { TopK } from './top-k.js';

/** A buffer's grades are remembered for this many slots awake. */
const NEAR = 31;

/** The buffers that are awake, and their contest for the places of each slot. */
export class Contest {
  grades = new Grades(Infinity, Infinity, 0);
  size = 0;
  /** Those who have left it. Whoever takes them resets the count. */
  readonly leavers: Int32Array;
  leaverCount = 0;
  /** An entry is a buffer, plus this power of two for each slot that it has been awake. */
  private readonly stride: number;
  private readonly entries: Int32Array;
  private readonly entryGrades: Uint16Array;
  /** By entry, or 0 while unknown. Unlike the table of priorities, the part in use fits the cache. */
  private readonly knownGrades: Uint16Array;
  private lastGrade = OUT;
  private readonly tied: Int32Array;

  constructor(
    private readonly ranking: AgeRanking,
    private readonly lastEmpty: Int32Array,
    private readonly topK: TopK,
  ) {
    const size = lastEmpty.length;
    this.stride = 1 << (32 - Math.clz32(size - 1));
    this.leavers = new Int32Array(size);
    this.entries = new Int32Array(size);
    this.entryGrades = new Uint16Array(size);
    this.knownGrades = new Uint16Array(this.stride * (NEAR + 1));
    this.tied = new Int32Array(size);
  }

  /** Starts afresh, with every buffer among the leavers. */
  reset(grades: Grades): void {
    this.grades = grades;
    this.knownGrades.fill(0);
    this.size = 0;
    this.leaverCount = this.leavers.length;
    for (let buffer = 0; buffer < this.leaverCount; buffer++) this.leavers[buffer] = buffer;
  }

  enter(buffer: number, slotsAwake: number): void {
    this.entries[this.size++] = buffer + Math.min(slotsAwake, NEAR) * this.stride;
  }

  /** Grades the entries, and says whether enough are at or above the bar to fill the places. */
  judge(slot: number, places: number, visits: VisitList): boolean {
    if (visits.count > 0) this.excuse(visits.forced);
    const { entries, entryGrades, knownGrades, grades, size } = this;
    const { counts } = grades;
    counts.fill(0);
    for (let at = 0; at < size; at++) counts[(entryGrades[at] = knownGrades[entries[at]] || this.grade(at, slot))]++;
    this.lastGrade = grades.lastPlaced(places);
    return this.lastGrade !== OUT;
  }

  /** Adds the winners to `visits`. They leave, and so do all of the last grade. The rest stay for the next slot. */
  award(slot: number, visits: VisitList): void {
    const { entries, entryGrades, leavers, tied, size, stride, lastGrade } = this;
    const first = this.leaverCount;
    let end = first;
    let losers = 0;
    let ties = 0;
    for (let at = 0; at < size; at++) {
      const entry = entries[at];
      const lead = entryGrades[at] - lastGrade;
      if (lead === 0) {
        tied[ties++] = entry & (stride - 1);
        continue;
      }
      // Written to both lists, because the processor cannot predict which it belongs to.
      leavers[end] = entry & (stride - 1);
      entries[losers] = entry + stride;
      const loses = lead >>> 31;
      losers = (losers + loses) | 0;
      end = (end + 1 - loses) | 0;
    }
    const { buffers: winners, count } = visits;
    for (let at = first; at < end; at++) winners[count + at - first] = leavers[at];
    visits.count += end - first;
    for (let at = 0; at < ties; at++) leavers[end++] = tied[at];
    this.leaverCount = end;
    this.size = losers;
    if (lastGrade !== OUT) this.breakTie(slot, ties, this.grades.placesLeft, visits);
  }

  /** A forced visit changes the age, so those buffers leave. */
  private excuse(forced: Uint8Array): void {
    const { entries, size, stride } = this;
    this.size = 0;
    for (let at = 0; at < size; at++) {
      const buffer = entries[at] & (stride - 1);
      if (forced[buffer]) this.leavers[this.leaverCount++] = buffer;
      else entries[this.size++] = entries[at];
    }
  }

  private grade(at: number, slot: number): number {
    const { entries, stride } = this;
    const grade = this.grades.of(this.priority(entries[at] & (stride - 1), slot));
    if (entries[at] < NEAR * stride) this.knownGrades[entries[at]] = grade;
    // So that it stays in the last row, where nothing is ever known.
    else entries[at] -= stride;
    return grade;
  }

  private breakTie(slot: number, ties: number, places: number, visits: VisitList): void {
    const { tied, topK } = this;
    if (places === ties) for (let at = 0; at < ties; at++) visits.add(tied[at]);
    else if (places > 0) {
      topK.size = 0;
      for (let at = 0; at < ties; at++) topK.enter(tied[at], this.priority(tied[at], slot));
      topK.select(places, visits);
    }
  }

  private priority(buffer: number, slot: number): number {
    return this.ranking.priority(buffer, slot - this.lastEmpty[buffer]);
  }
}
