// What a policy is shown of a slot: all that a dispatcher could know, and nothing more.
import { floorOf } from '../../model/floor.js';
import type { Model } from '../../model/records.js';
import type { VisitList } from '../../ranking/dispatcher.js';
import type { Observation } from '../rule.js';
import { factsOf, type ModelFacts } from './facts.js';
import { Indices } from './indices.js';

/** One buffer at the start of a slot. A field that has no meaning in the model is left out. */
export interface BufferView {
  name: string;
  /** Slots since its last visit, less one if that found it full. */
  age: number;
  /** The units waiting. Only with `visibility: always`. */
  content?: number;
  /** The slots that its oldest unit has waited here, or 0 if it is empty. Only with `visibility: always`. */
  oldestWait?: number;
  /** The same, since that unit reached any buffer. Only with `visibility: always` and `sendTo`. */
  oldestTotalWait?: number;
  /** The units that its last visit left. Only with `clearLimit`. */
  left?: number;
  /** Whether a server is set up here, or is setting up. Only with change-overs. */
  setUp?: boolean;
  /** The slots that a server sent here now would spend setting up. Only with change-overs. */
  setUpLeft?: number;
  /** The team of the server that is set up here. Only with change-overs and teams. */
  setUpBy?: string | null;
}

/** What a visit found. */
export interface Visit {
  buffer: string;
  cleared: number;
  left: number;
}

/** The start of a slot. It is plain data, made afresh each time, so it may be kept or changed. */
export interface PolicyView {
  /** From 1, the warm-up included. */
  slot: number;
  /** On duty in this slot. */
  servers: number;
  /** In the model's order. */
  buffers: BufferView[];
  /** Those of the slot before. */
  lastVisits: Visit[];
  /** The buffers that get a server whatever is chosen: a change-over is under way, or `revisitWithin` is due. */
  forced: string[];
  /** Each team's servers on duty. Only with teams. */
  teams?: { name: string; servers: number }[];
}

/** Makes the views of one replication. */
export class Viewer {
  readonly indices: Indices;
  private readonly facts: ModelFacts;
  private readonly names: string[];
  private readonly has: ReturnType<typeof floorOf>;
  /** The visits of the last slot that had any, as a position, the units cleared and the units left. */
  private readonly visits: number[] = [];
  private visitsLength = 0;
  private visitsSlot = 0;

  constructor(
    model: Model,
    private readonly seen: Observation,
  ) {
    this.indices = new Indices(model, seen);
    this.facts = factsOf(model);
    this.names = this.facts.buffers.map(({ name }) => name);
    this.has = floorOf(model);
  }

  noteVisit(buffer: number, slot: number, cleared: number, left: number): void {
    this.indices.noteVisit(buffer, slot, cleared);
    if (slot !== this.visitsSlot) this.visitsLength = 0;
    this.visitsSlot = slot;
    this.visits[this.visitsLength++] = buffer;
    this.visits[this.visitsLength++] = cleared;
    this.visits[this.visitsLength++] = left;
  }

  /** In the model's order, however they were chosen. */
  visitsOf(slot: number): Visit[] {
    const { visits, names } = this;
    const places: number[] = [];
    let isInOrder = true;
    for (let at = 0; slot === this.visitsSlot && at < this.visitsLength; at += 3) {
      isInOrder &&= at === 0 || visits[at - 3] < visits[at];
      places.push(at);
    }
    if (!isInOrder) places.sort((one, other) => visits[one] - visits[other]);
    return places.map((at) => ({ buffer: names[visits[at]], cleared: visits[at + 1], left: visits[at + 2] }));
  }

  /** `chosen` holds what is forced, and nothing else yet. */
  view(slot: number, servers: number, chosen: VisitList): PolicyView {
    const { names, has } = this;
    const buffers = new Array<BufferView>(names.length);
    for (let buffer = 0; buffer < names.length; buffer++) buffers[buffer] = this.bufferView(buffer, slot);
    const forced: string[] = [];
    for (let at = 0; at < chosen.count; at++) forced.push(names[chosen.buffers[at]]);
    const view: PolicyView = { slot, servers, buffers, lastVisits: this.visitsOf(slot - 1), forced };
    if (has.hasTeams)
      view.teams = this.facts.teams.map(({ name, shifts }) => ({ name, servers: shifts[(slot - 1) % shifts.length] }));
    return view;
  }

  private bufferView(buffer: number, slot: number): BufferView {
    const { seen, has, facts } = this;
    const name = this.names[buffer];
    const age = slot - seen.lastEmpty[buffer];
    let view: BufferView;
    if (facts.visibility === 'always') {
      const content = seen.content(buffer);
      view = { name, age, content, oldestWait: content > 0 ? slot - seen.oldest(buffer) : 0 };
      if (has.hasStages) view.oldestTotalWait = content > 0 ? slot - seen.floor!.firstArrival(buffer) : 0;
    } else view = { name, age };
    if (has.hasLimits) view.left = seen.floor!.leftBehind[buffer];
    if (has.hasChangeovers) {
      const { setUpBy, setUpLeft } = seen.floor!.crew!;
      view.setUp = seen.floor!.isSetUp(buffer);
      view.setUpLeft = view.setUp ? setUpLeft[buffer] : facts.buffers[buffer].changeover;
      if (has.hasTeams) view.setUpBy = view.setUp ? facts.teams[setUpBy[buffer]].name : null;
    }
    return view;
  }
}
