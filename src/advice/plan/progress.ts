/** The share of a plan's work that is done. A search takes an unknown number of replays, so each stage has a guess. */
export class Progress {
  private from = 0;
  private to = 0;
  private expected = 1;
  private done = 0;

  constructor(private readonly report?: (share: number) => void) {}

  /** Opens a stage that ends at the share `to`, after about this many replays. */
  begin(to: number, expected: number): void {
    [this.from, this.to, this.expected, this.done] = [this.to, to, expected, 0];
  }

  /** Told the share of the replay under way. Past its guess, a stage slows down and never steps back. */
  readonly during = (share: number): void => {
    const replays = this.done + share;
    this.report?.(this.from + ((this.to - this.from) * replays) / Math.max(this.expected, replays + 1));
  };

  endReplay(): void {
    this.done++;
  }

  finish(): void {
    this.report?.(1);
  }
}
