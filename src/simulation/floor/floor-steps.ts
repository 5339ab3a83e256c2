import { floorOf, hasSpecialists } from '../../model/floor.js';
import { routesOf } from '../../model/network.js';
import { traitsOf, type Model } from '../../model/records.js';
import type { Streams } from '../../random/streams.js';
import { VisitList } from '../../ranking/dispatcher.js';
import { NO_TEAM } from '../../ranking/matching.js';
import type { FloorObservation } from '../../rules/rule.js';
import { CohortLedger } from './cohort-ledger.js';
import { NO_COHORT } from './cohorts.js';
import { Crew } from './crew.js';
import type { EventName } from '../events.js';
import { Router } from './router.js';
import type { WaitCounts } from '../wait-counts.js';

/** What the floor's steps tell the engine. */
export interface FloorListener {
  /** An event of the slot under way. */
  onEvent(event: EventName, buffer: number, units: number): void;
  /** A buffer's content or set-up is other than the dispatcher last saw it. */
  onChange(buffer: number): void;
}

/** The parts of a slot that a real floor adds to the paper's model: set-ups, teams, giving up, and further stages. */
export class FloorSteps {
  readonly stock: CohortLedger;
  readonly crew?: Crew;
  readonly observation: FloorObservation;
  /** Whether they need every buffer's arrivals slot by slot. */
  readonly needsArrivals: boolean;
  private readonly router?: Router;
  private readonly impatient: number[];
  private readonly ready: VisitList;

  constructor(
    model: Model,
    { streams, waits, leavesFreely }: { streams: Streams; waits?: WaitCounts; leavesFreely: boolean },
    private readonly listener: FloorListener,
  ) {
    const [buffers, routes, floor] = [traitsOf(model), routesOf(model), floorOf(model)];
    this.router = routes && new Router(routes, streams, buffers.length + 1);
    const stock = (this.stock = new CohortLedger(buffers, waits, this.router));
    this.impatient = floor.hasPatience ? [...buffers.keys()].filter((at) => buffers[at].patience < Infinity) : [];
    this.needsArrivals = floor.hasPatience || floor.hasStages;
    this.ready = new VisitList(buffers.length);
    if (floor.hasChangeovers || floor.hasTeams) {
      this.crew = new Crew(model, leavesFreely, {
        onChangeover(buffer) {
          stock.noteChangeover(buffer);
          listener.onEvent('changeover', buffer, 0);
        },
        onSettingUp: (buffer) => stock.noteSettingUp(buffer),
        onLeave: (buffer) => listener.onChange(buffer),
      });
    }
    const [{ crew }, { cohorts }] = [this, stock];
    this.observation = {
      hasSpecialists: hasSpecialists(model),
      leftBehind: new Float64Array(buffers.length),
      crew,
      isSetUp: (buffer) => crew !== undefined && crew.setUpBy[buffer] !== NO_TEAM,
      firstArrival: (buffer) => cohorts.firstArrived(cohorts.head(buffer)),
      eachCohort(buffer, read) {
        for (let cohort = cohorts.head(buffer); cohort !== NO_COHORT; cohort = cohorts.after(cohort))
          if (read(cohorts.size(cohort), cohorts.arrived(cohort), cohorts.firstArrived(cohort)) === false) return;
      },
    };
  }

  /** Sends the servers to the chosen buffers, and gives those that are visited. At the others, a server sets up. */
  deploy(slot: number, chosen: VisitList): VisitList {
    // Senders deliver in file order, and change-overs that begin together resume in it.
    if (this.router || this.crew) chosen.sort();
    if (!this.crew) return chosen;
    this.crew.deploy(slot, chosen, this.ready);
    return this.ready;
  }

  noteVisit(buffer: number): void {
    const left = this.stock.content(buffer);
    this.observation.leftBehind[buffer] = left;
    this.crew?.noteVisit(buffer, left);
  }

  abandon(slot: number): void {
    for (const buffer of this.impatient) {
      const units = this.stock.abandon(buffer, slot);
      if (units === 0) continue;
      this.listener.onEvent('abandon', buffer, units);
      this.listener.onChange(buffer);
    }
  }

  /** Admits the units that this slot's visits sent on. */
  receive(slot: number): void {
    this.router?.deliver((buffer, units, firstArrived) => {
      const lost = this.stock.receive(buffer, slot, units, firstArrived);
      this.listener.onEvent('receive', buffer, units);
      if (lost > 0) this.listener.onEvent('loss', buffer, lost);
      this.listener.onChange(buffer);
    });
  }
}
