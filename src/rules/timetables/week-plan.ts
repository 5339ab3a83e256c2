// A timetable by weekday: of one week, or of the fewest whole weeks that have room for every buffer.
import { banditOf } from '../../bandit/bandit.js';
import { blindArmsOf } from '../../bandit/priority/blind-arm.js';
import { blindRelaxationOf } from '../../bandit/relaxation.js';
import { InputError } from '../../input/input-error.js';
import { positionsOf } from '../../model/network.js';
import { onceFor, Team, traitsOf, type BufferTraits, type Model } from '../../model/records.js';
import { weekdayOf, WEEKDAYS } from '../../model/weekdays.js';
import { unitsOf } from '../../text/units.js';
import { counted, grouped, quote } from '../../text/wording.js';
import { anneal, NOBODY, type Booking, type Place } from './anneal.js';
import { DaysCost, spelt, type Days } from './days-cost.js';

/** For each day from a Monday, its visits: by team, and then in file order. */
export type Week = readonly (readonly { readonly team: number; readonly buffer: number }[])[];

/** The days of so many still fit in the bits of one number. */
const MOST_WEEKS = 4;
const MOST_BUFFERS = 10_000;
/** What a missing visit counts for in the search, in costs of the dearest buffer. */
const PENALTY = 1e4;
/** Costs that are remembered, over all buffers. */
const MOST_KNOWN = 2e6;

/** What a buffer asks of a timetable, and what each set of days has been found to cost it. */
interface Need {
  readonly costs: DaysCost;
  readonly fewest: number;
  readonly revisitWithin: number;
  readonly known: Map<Days, number>;
}

/** @throws InputError if the model can have none. */
export function weekOf(model: Model): Week {
  const found = weekOrReason(model);
  if (typeof found === 'string')
    throw new InputError(`There is no weekly timetable, because ${found}. The free rota has no such limit.`);
  return found;
}

/** The timetable, or else words that follow "because". */
export const weekOrReason = onceFor((model: Model): Week | string => {
  const unsuited = whyUnsuited(model);
  if (unsuited) return unsuited;
  for (let weeks = 1; ; weeks++) {
    const booking = new WeekBooking(model, 7 * weeks);
    const found = booking.whyNoRoom() ?? booking.fill();
    if (typeof found !== 'string' || weeks === MOST_WEEKS) return found;
  }
});

function whyUnsuited(model: Model): string | undefined {
  if (!['day', 'slot'].includes(unitsOf(model).slot)) return `a slot is ${quote(model.slot!)}, and not a day`;
  if (model.buffers.size > MOST_BUFFERS) return `it takes at most ${grouped(MOST_BUFFERS)} buffers`;
  const odd = teamsOf(model).find(({ servers }) =>
    servers.some((onDuty, slot) => onDuty !== servers.get((slot + 7) % servers.size)),
  );
  if (odd) return `the shifts repeat every ${counted(odd.servers.size, 'slot')}, and not every week`;
  const slow = traitsOf(model).find(({ changeover }) => changeover > 0);
  return slow && `buffer ${quote(slow.name)} has a changeover, which would push visits off their days`;
}

function teamsOf({ teams, servers }: Model): Team[] {
  return teams.isEmpty() ? [Team({ servers })] : teams.toArray();
}

class WeekBooking implements Booking {
  readonly buffers: number;
  readonly places: Place[] = [];
  readonly usualCost: number;
  private readonly penalty: number;
  /** By team: the buffers that it may serve, if not all. */
  private readonly serves: (ReadonlySet<number> | undefined)[];
  /** By buffer. Equal buffers share one. */
  private readonly needs: Need[];

  constructor(
    private readonly model: Model,
    private readonly period: number,
  ) {
    const [bandit, teams, firstDay] = [banditOf(model), teamsOf(model), weekdayOf(model.start)];
    const [arms, { shares }] = [blindArmsOf(bandit), blindRelaxationOf(bandit)];
    this.buffers = bandit.size;
    this.serves = teams.map(({ serves }) => serves && new Set(serves.map((name) => positionsOf(model).get(name)!)));
    for (let day = 0; day < period; day++) {
      for (const [team, { servers }] of teams.entries()) {
        const onDuty = Math.min(servers.get((day + 7 - firstDay) % servers.size)!, this.buffers);
        for (let server = 0; server < onDuty; server++) this.places.push({ day, team });
      }
    }
    const alike = new Map<string, Need>();
    this.needs = traitsOf(model).map((buffer, at) => {
      const [arm, { revisitWithin }] = [bandit.armOf[at], buffer];
      const key = `${arm} ${revisitWithin}`;
      if (!alike.has(key)) {
        const costs = new DaysCost(arms[arm], weekdayWeights(buffer, firstDay), period);
        // As on the free rota, a buffer that is worth any visit at all is on it.
        const forCost = shares[arm].rate > 0 ? Math.max(1, costs.fewestVisits) : 0;
        const fewest = Math.max(forCost, Math.ceil(period / revisitWithin));
        alike.set(key, { costs, fewest, revisitWithin, known: new Map() });
      }
      return alike.get(key)!;
    });
    // The median, so that one costly buffer does not keep all the others too hot to settle.
    const weekly = this.needs.map(({ costs }) => costs.of([0], [period]) / (period / 7)).filter((cost) => cost > 0);
    this.usualCost = weekly.sort((a, b) => a - b)[weekly.length >> 1] ?? 1;
    this.penalty = PENALTY * (weekly.at(-1) ?? 1);
  }

  mayServe(team: number, buffer: number): boolean {
    return this.serves[team]?.has(buffer) ?? true;
  }

  cost(buffer: number, set: Days): number {
    const { costs, known } = this.needs[buffer];
    let cost = known.get(set);
    if (cost === undefined) {
      const { days, gaps } = spelt(set, this.period);
      cost = costs.of(days, gaps) + this.penalty * this.missing(buffer, gaps);
      if (known.size * this.buffers > MOST_KNOWN) known.clear();
      known.set(set, cost);
    }
    return cost;
  }

  whyNoRoom(): string | undefined {
    const needed = this.needs.reduce((sum, { fewest }) => sum + fewest, 0);
    if (needed <= this.places.length) return undefined;
    return `even ${counted(this.period / 7, 'week')} have room for only ${grouped(this.places.length)} of the ${counted(needed, 'visit')} that the buffers need`;
  }

  fill(): Week | string {
    const holders = this.firstDraft();
    anneal(this, holders);
    const week = Array.from({ length: this.period }, (): { team: number; buffer: number }[] => []);
    const sets = new Int32Array(this.buffers);
    for (const [at, { day, team }] of this.places.entries()) {
      if (holders[at] === NOBODY) continue;
      week[day].push({ team, buffer: holders[at] });
      sets[holders[at]] |= 1 << day;
    }
    const short = sets.findIndex((set, buffer) => this.missing(buffer, spelt(set, this.period).gaps) > 0);
    if (short >= 0)
      return `none of up to ${counted(this.period / 7, 'week')} was found that visits buffer ${quote(traitsOf(this.model)[short].name)} as often as it needs`;
    return week.map((visits) => visits.sort((a, b) => a.team - b.team || a.buffer - b.buffer));
  }

  /** The visits that these gaps lack, to keep up with demand and to keep `revisitWithin`. */
  private missing(buffer: number, gaps: readonly number[]): number {
    const { fewest, revisitWithin } = this.needs[buffer];
    const overdue = gaps.reduce((sum, gap) => sum + Math.max(0, gap / revisitWithin - 1), 0);
    return Math.max(0, fewest - gaps.length) + overdue;
  }

  /** Gives each buffer its fewest visits where it can, since chance is slow to find the last free places. */
  private firstDraft(): Int32Array {
    const holders = new Int32Array(this.places.length).fill(NOBODY);
    const reach = (team: number): number => this.serves[team]?.size ?? this.buffers;
    const teamsFor = (buffer: number): number[] =>
      [...this.serves.keys()].filter((team) => this.mayServe(team, buffer)).sort((a, b) => reach(a) - reach(b));
    const free = this.serves.map(() => Array.from({ length: this.period }, (): number[] => []));
    for (const [at, { day, team }] of this.places.entries()) free[team][day].push(at);
    const able = this.needs.map((_, buffer) => teamsFor(buffer));
    const order = [...able.keys()].sort(
      (a, b) => able[a].length - able[b].length || this.needs[b].fewest - this.needs[a].fewest,
    );
    for (const buffer of order) {
      const offers = able[buffer].flatMap((team) => [...free[team]].sort((a, b) => b.length - a.length));
      const days = new Set<number>();
      for (const offer of offers) {
        if (days.size === this.needs[buffer].fewest) break;
        if (offer.length === 0 || days.has(this.places[offer[0]].day)) continue;
        days.add(this.places[offer[0]].day);
        holders[offer.pop()!] = buffer;
      }
    }
    return holders;
  }
}

/** Each weekday's demand over the mean. A cycle that is not of whole weeks falls on all weekdays alike. */
function weekdayWeights({ cycle }: BufferTraits, firstDay: number): number[] {
  const total = cycle.reduce((sum, demand) => sum + demand, 0);
  if (cycle.size % 7 !== 0 || total === 0) return WEEKDAYS.map(() => 1);
  const weights = WEEKDAYS.map(() => 0);
  for (const [slot, demand] of cycle.entries()) weights[(firstDay + slot) % 7] += (7 * demand) / total;
  return weights;
}
