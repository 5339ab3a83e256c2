/** The arrivals of some slots, with a bin for each slot. Within a bin they keep the order in which they were added. */
export class ArrivalBins {
  firstSlot = 1;
  buffers: Int32Array;
  units: Float64Array;
  private readonly counts: Int32Array;

  /** The bins are widened if `room` arrivals turn out too few for one. */
  constructor(
    slots: number,
    private room: number,
  ) {
    this.counts = new Int32Array(slots);
    this.buffers = new Int32Array(slots * room);
    this.units = new Float64Array(slots * room);
  }

  /** Empties them, for the slots from this one on. */
  reset(firstSlot: number): void {
    this.firstSlot = firstSlot;
    this.counts.fill(0);
  }

  add(slot: number, buffer: number, units: number): void {
    const bin = slot - this.firstSlot;
    const count = this.counts[bin]++;
    if (count === this.room) this.widen();
    const place = (Math.imul(bin, this.room) + count) | 0;
    this.buffers[place] = buffer | 0;
    this.units[place] = units;
  }

  startOf(slot: number): number {
    return Math.imul(slot - this.firstSlot, this.room);
  }

  endOf(slot: number): number {
    return this.startOf(slot) + this.counts[slot - this.firstSlot];
  }

  private widen(): void {
    const { buffers, units, room, counts } = this;
    const wider = (this.room = Math.ceil(1.25 * room) + 1);
    this.buffers = new Int32Array(counts.length * wider);
    this.units = new Float64Array(counts.length * wider);
    for (let bin = 0; bin < counts.length; bin++) {
      this.buffers.set(buffers.subarray(bin * room, (bin + 1) * room), bin * wider);
      this.units.set(units.subarray(bin * room, (bin + 1) * room), bin * wider);
    }
  }
}
