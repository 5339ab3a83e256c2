const REMEMBERED_AGES = 512;

/** A function of whole ages, remembered for the first of them, and drawn straight in between. */
export class ByWholeAge {
  private readonly known: number[] = [];

  constructor(private readonly compute: (age: number) => number) {}

  at(age: number): number {
    const whole = Math.floor(age);
    const low = this.atWhole(whole);
    return whole === age ? low : low + (age - whole) * (this.atWhole(whole + 1) - low);
  }

  private atWhole(age: number): number {
    const { known } = this;
    if (age >= REMEMBERED_AGES) return this.compute(age);
    while (known.length <= age) known.push(NaN);
    if (Number.isNaN(known[age])) known[age] = this.compute(age);
    return known[age];
  }
}
