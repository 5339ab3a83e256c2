// Gives each role of a log with a line for each order to the column with the best evidence, and says where that is close.
import { splitTime } from '../../../input/dates.js';
import type { Cell } from '../../../input/row.js';
import { counted, shellWord } from '../../../text/wording.js';
import { priceCandidates, quantityCandidates, type Known } from './amount-columns.js';
import { perUnit, productsAmong } from './association.js';
import { Scored, type ColumnCandidate } from './candidate.js';
import type { Columns } from './columns.js';
import { dateCandidates, dateParts, holdsWeeks, isDated, type DateParts } from './date-column.js';
import { HINTS } from './hints.js';
import { isOneToOne, itemCandidates } from './item-column.js';
import { ORDER_NUMBER, ROLES, type Role } from './names.js';
import type { Profile } from './profile.js';

/** The least score at which a column takes a role. */
const ENOUGH = 1;
/** A second column that is less than this behind is nearly as likely. */
const CLOSE = { date: 0.9, item: 1, quantity: 0.9, price: 0.5 };
const MOST_SHOWN = 6;

/** A reason to doubt the choice of a column. The reader adds how many lines are at stake. */
export type ColumnDoubt = (lines: number) => string;

export class Roles {
  readonly taken: Partial<Record<Role, Scored>> = {};
  readonly doubts: ColumnDoubt[] = [];
  readonly parts?: DateParts;
  readonly order?: Profile;
  private readonly lists: Partial<Record<Role, readonly Scored[]>> = {};

  constructor(private readonly columns: Columns) {
    const { profiles } = columns;
    const date = this.choose('date', dateCandidates(profiles))?.profile;
    const parts = date && isDated(date) && !date.isNamed(HINTS.year) ? undefined : dateParts(profiles);
    const partColumns = Object.values(parts ?? {}) as number[];
    if (parts && (!columns.isGiven('date') || partColumns.includes(date!.column))) {
      this.parts = parts;
      const finest = columns.profile(parts.day ?? parts.week ?? parts.month!);
      this.lists.date = [(this.taken.date = new Scored(finest).add(10, 'with the columns beside it, it makes a date'))];
    }
    const free = (): Profile[] =>
      profiles.filter(({ column }) => !(this.parts && partColumns.includes(column)) && !this.isTaken(column));
    const dates = this.dates();
    const products = productsAmong(free());
    const item = this.choose('item', itemCandidates(free(), products, dates))?.profile;
    if (!item) return;
    this.order = free().find((profile) => profile.isNamed(ORDER_NUMBER));
    const known: Known = { products, item, dates, order: this.order };
    const quantity = this.choose('quantity', quantityCandidates(free(), known));
    const isForeign = !this.taken.item!.hasUsualName && !quantity?.hasUsualName;
    this.choose('price', priceCandidates(free(), known, quantity?.profile, isForeign));
    for (const role of ROLES) this.doubt(role);
  }

  get isInWeeks(): boolean {
    return this.taken.date !== undefined && holdsWeeks(this.taken.date.profile);
  }

  get candidates(): ColumnCandidate[] {
    return ROLES.flatMap((role) =>
      (this.lists[role] ?? []).slice(0, MOST_SHOWN).map((scored) => {
        const { profile, score, evidence } = scored;
        const name = this.columns.name(profile.column);
        return { role, column: profile.column + 1, name, score, chosen: scored === this.taken[role], evidence };
      }),
    );
  }

  /** The likeliest column for a role, after the one that was taken. */
  runnerUp(role: Role): Profile | undefined {
    return this.lists[role]?.find(({ profile, score }) => score > 0 && !this.isTaken(profile.column))?.profile;
  }

  private choose(role: Role, weighed: readonly Scored[]): Scored | undefined {
    const { columns } = this;
    let list = weighed.filter(({ profile }) => !columns.isGivenForOther(role, profile.column));
    let best: Scored | undefined = list[0];
    if (columns.isGiven(role)) {
      const column = columns.given(role);
      best =
        column === undefined
          ? undefined
          : (weighed.find(({ profile }) => profile.column === column) ?? new Scored(columns.profile(column)));
      best?.evidence.push(`chosen by --${role}`);
      // A flag names the price of one unit, unless the cells plainly show totals.
      if (best?.isTotal) best.isTotal = best.score > 1.2 && !best.profile.isNamed(/unit|each/);
      list = best ? [best, ...list.filter((other) => other !== best)] : list;
    } else if (best && best.score < ENOUGH) {
      best = role === 'item' || role === 'date' ? list.find(({ hasUsualName }) => hasUsualName) : undefined;
    } else if (best && list[1]?.score === best.score && best.hasUsualName) {
      columns.checkTwins(role, best.profile.column, list[1].profile.column);
    }
    this.lists[role] = list;
    return (this.taken[role] = best);
  }

  private doubt(role: Role): void {
    const { columns } = this;
    if (columns.isGiven(role)) return;
    const best = this.taken[role];
    const others = (this.lists[role] ?? []).filter(({ profile }) => !this.isTaken(profile.column));
    const flag = ({ profile }: Scored): string => `--${role} ${shellWord(columns.choice(profile.column))}`;
    const title = ({ profile }: Scored): string => columns.title(profile.column);
    const say = (text: (lines: string) => string): void =>
      void this.doubts.push((lines) => text(counted(lines, 'line')));
    if (!best) {
      const counts = role === 'quantity' ? others.find(({ score }) => score > 0) : undefined;
      if (!counts) return;
      return say(
        (lines) =>
          `each of ${lines} counts as one unit, but ${title(counts)} holds counts. ` +
          `If it is the quantity, give ${flag(counts)}, and if not, --quantity none.`,
      );
    }
    const rival = others.find(
      (other) => best.score - other.score < CLOSE[role] && other.score > 0 && this.differ(role, best, other),
    );
    if (rival) {
      return say(
        (lines) =>
          `the ${role} of ${lines} was read from ${title(best)}, but ${title(rival)} is nearly as likely. ` +
          `Give ${flag(rival)} to change it, or ${flag(best)} to confirm it.`,
      );
    }
    const isWeak =
      role === 'item' &&
      !best.hasUsualName &&
      best.score < 2.5 &&
      this.lists.item!.length > 1 &&
      others.some(({ score }) => score > 0);
    if (!best.isGuess && !isWeak && !(role === 'item' && best.score < ENOUGH && best.profile.distinct > 1)) return;
    const other = role === 'item' ? (others[0] ? flag(others[0]) : '--item with another column') : `--${role} none`;
    say(
      (lines) =>
        `the ${role} of ${lines} was read from ${title(best)}, on little evidence. ` +
        `If that is right, give ${flag(best)}, and if not, ${other}.`,
    );
  }

  /** Whether it would matter which of two columns is read. */
  private differ(role: Role, best: Scored, other: Scored): boolean {
    const [a, b] = [best.profile, other.profile];
    if (role === 'item')
      return (
        !isOneToOne(a, b) &&
        !(
          best.hasUsualName &&
          a.distinct > b.distinct &&
          best.score > other.score &&
          b.rankIn([/descri|name|title/]) === 0
        )
      );
    const quantity = this.taken.quantity?.profile;
    const valuesOf = ({ profile, isTotal }: Scored): readonly Cell[] => {
      if (role === 'date') return profile.cells.map((cell) => splitTime(cell).date.trim());
      return isTotal ? perUnit(profile, quantity!) : profile.amounts;
    };
    const [ours, theirs] = [valuesOf(best), valuesOf(other)];
    // Prices before and after tax or a discount rank the items alike.
    const isApart = (value: Cell, row: number): boolean =>
      role === 'price' ? Math.abs(Math.log(Number(value) / Number(theirs[row]))) > 0.3 : !Object.is(value, theirs[row]);
    return ours.filter(isApart).length > 0.05 * ours.length;
  }

  private isTaken(column: number): boolean {
    return ROLES.some((role) => this.taken[role]?.profile.column === column);
  }

  /** Each line's date as a key, without its time. An order's further lines have that of the line above. */
  private dates(): Cell[] {
    const columns = this.parts ? (Object.values(this.parts) as number[]) : [this.taken.date?.profile.column ?? -1];
    const profiles = columns.filter((column) => column >= 0).map((column) => this.columns.profile(column));
    let above = '';
    return (profiles[0]?.cells ?? []).map(
      (_, row) =>
        (above =
          profiles
            .map(({ cells }) => splitTime(cells[row]).date)
            .join(' ')
            .trim() || above),
    );
  }
}
