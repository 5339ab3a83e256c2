/** Moving a timing wheel's bar costs about as much as this many looks at each buffer. */
const MOVE_COST = 24;

/**
 * How many buffers a timing wheel's bar should admit. Each one to spare costs a look in every slot, but with too few the
 * bar must move. Any depth gives the same choice.
 */
export class Depth {
  private readonly moveCost: number;
  /** How many to have to spare in the slot with the fewest. */
  private margin = 0;
  /** Since the bar last moved: all looks, and those that a higher bar would have saved. */
  private work = 0;
  private waste = 0;
  /** Of the present stretch of slots: its looks, its length, and the fewest to spare in any. */
  private looks = 0;
  private slots = 0;
  private fewest = Infinity;
  /** In the last stretch, how many more than twice the margin were always to spare. */
  private excess = 0;

  constructor(size: number) {
    this.moveCost = MOVE_COST * size;
  }

  /** Notes a slot, and says whether raising the bar would by now have paid. */
  isWasteful(awake: number, places: number): boolean {
    this.slots++;
    this.work += awake;
    this.fewest = Math.min(this.fewest, awake - places);
    if ((this.looks += awake) < this.moveCost / 2) return false;
    this.excess = this.fewest - 2 * this.margin;
    this.waste = this.excess > 0 ? this.waste + this.excess * this.slots : 0;
    this.looks = this.slots = 0;
    this.fewest = Infinity;
    return this.waste > this.moveCost / 4;
  }

  /** After the bar proved too high. One that fails before it has repaid its cost was too close. */
  lowered(places: number): number {
    const least = Math.sqrt(places) + places / 16 + 1;
    this.margin = Math.max(least, this.margin * (this.work < 4 * this.moveCost ? 1.3 : 1));
    return this.moved(places + this.margin);
  }

  /** It keeps a margin and a half. After a run's start the excess is still growing, so there is a cap too. */
  raised(awake: number, places: number): number {
    return this.moved(Math.min(awake - this.excess - this.margin / 2, 2 * places + 4 * this.margin));
  }

  private moved(depth: number): number {
    this.work = this.waste = this.looks = this.slots = 0;
    this.fewest = Infinity;
    return Math.ceil(depth);
  }
}
