import { VisitList } from '../../ranking/dispatcher.js';
import type { TopK } from '../../ranking/top-k.js';

/** A priority with a ceiling that does not fall from slot to slot while its buffer is left as it is. */
export interface RisingPriority {
  at(buffer: number, slot: number): number;
  ceilingAt(buffer: number, slot: number): number;
  /** The last slot for which that can be promised. */
  risesUntil(buffer: number, slot: number): number;
  /** Whether it does not rise either. */
  readonly isLevel: boolean;
}

/** For each buffer: a priority that it will not exceed up to some slot, and the slots that its next look spans. */
export class Ceilings {
  readonly values: Float64Array;
  readonly lastSlots: Int32Array;
  /** The slot in which each value was exact, if any. */
  readonly exactIn: Int32Array;
  readonly strides: Int32Array;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.lastSlots = new Int32Array(size);
    this.exactIn = new Int32Array(size);
    this.strides = new Int32Array(size);
  }

  /** After a change. `slots` is a guess at how long it will now stay out of the running. */
  forget(buffer: number, slots = this.strides[buffer]): void {
    this.lastSlots[buffer] = 0;
    this.strides[buffer] = slots;
  }
}

const LONGEST_STRIDE = 2 ** 20;
const FOR_EVER = 2 ** 31 - 1;

/**
 * The highest of many priorities that are dear to work out. A buffer's priority some slots ahead is a ceiling until
 * then, so only those whose ceiling reaches a bar are looked at. The bar follows the last place from slot to slot.
 */
export class Shortlist {
  private bar = 0;
  private readonly winners: VisitList;
  private readonly due: Int32Array;

  constructor(
    private readonly members: Int32Array,
    private readonly priority: RisingPriority,
    private readonly ceilings: Ceilings,
    private readonly topK: TopK,
  ) {
    this.winners = new VisitList(members.length + 1);
    this.due = new Int32Array(members.length + 1);
  }

  /** The best `places` that are neither forced nor below 0. Their priorities are in `ceilings.values`. */
  best(slot: number, places: number, forced: Uint8Array): VisitList {
    const { topK, winners } = this;
    const wanted = places + (places >> 2) + 3;
    this.compete(slot, forced);
    while (topK.size < places && this.bar > 0) {
      this.bar = this.ceilingAt(2 * (wanted - topK.size), forced);
      this.compete(slot, forced);
    }
    if (topK.size > wanted) this.bar = topK.priorityAt(wanted);
    else this.bar *= 1 - (0.02 * (wanted - topK.size)) / wanted;
    winners.count = 0;
    topK.award(places, topK.size > places ? topK.priorityAt(places) : -Infinity, winners);
    return winners;
  }

  /** Enters those that reach the bar. */
  private compete(slot: number, forced: Uint8Array): void {
    const { members, topK, bar, due } = this;
    const { values, lastSlots } = this.ceilings;
    let count = 0;
    for (let at = 0; at < members.length; at++) {
      const buffer = members[at];
      due[count] = buffer;
      count += +(values[buffer] >= bar) | +(lastSlots[buffer] < slot);
    }
    topK.size = 0;
    for (let at = 0; at < count; at++) {
      const buffer = due[at];
      if (forced[buffer]) continue;
      this.review(buffer, slot);
      if (values[buffer] >= bar) topK.enter(buffer, values[buffer]);
    }
  }

  /** Leaves it a ceiling below the bar, or else its exact priority. */
  private review(buffer: number, slot: number): void {
    const { priority, bar } = this;
    const { values, lastSlots, exactIn, strides } = this.ceilings;
    if (lastSlots[buffer] >= slot && (priority.isLevel || exactIn[buffer] === slot)) return;
    const longest = priority.isLevel ? 0 : Math.min(priority.risesUntil(buffer, slot), FOR_EVER) - slot;
    for (let stride = Math.min(strides[buffer], longest), isFirst = true; stride > 0; stride >>= 2, isFirst = false) {
      const ceiling = priority.ceilingAt(buffer, slot + stride);
      if (ceiling >= bar) continue;
      values[buffer] = ceiling;
      lastSlots[buffer] = slot + stride;
      const room = ceiling > 0 ? bar / ceiling - 1 : 1;
      strides[buffer] = Math.min(LONGEST_STRIDE, Math.ceil(stride * Math.min(room, isFirst ? 2 : 1)));
      return;
    }
    values[buffer] = priority.at(buffer, slot);
    lastSlots[buffer] = priority.isLevel ? FOR_EVER : slot;
    exactIn[buffer] = slot;
    strides[buffer] = values[buffer] < bar ? 1 : 0;
  }

  /** The ceiling in this place among those below the bar, or 0. */
  private ceilingAt(place: number, forced: Uint8Array): number {
    const { members, topK, bar } = this;
    const { values } = this.ceilings;
    topK.size = 0;
    for (let at = 0; at < members.length; at++) {
      const buffer = members[at];
      if (values[buffer] < bar && values[buffer] > 0 && !forced[buffer]) topK.enter(buffer, values[buffer]);
    }
    return topK.size > place ? topK.priorityAt(place) : 0;
  }
}
