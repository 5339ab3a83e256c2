// A run that is stepped from outside. The engine runs it as any other, under a dispatcher that passes on the caller's choice.
import { InputError } from '../../input/input-error.js';
import { checkNames } from '../../input/option-names.js';
import { shown } from '../../model/flaw.js';
import { LIMITS } from '../../model/limits.js';
import { trusted } from '../../model/origin.js';
import type { Model } from '../../model/records.js';
import type { Dispatcher } from '../../ranking/dispatcher.js';
import { ChoiceReader, WrongChoice, type OpenSlot } from '../../rules/own/choice-reader.js';
import { factsOf, type ModelFacts } from '../../rules/own/facts.js';
import type { SlotHelp } from '../../rules/own/policy.js';
import { Viewer, type PolicyView, type Visit } from '../../rules/own/view.js';
import { Engine } from '../../simulation/engine.js';
import { TALLY } from '../../simulation/tally.js';
import { grouped } from '../../text/wording.js';
import { askedSettings } from '../settings.js';
import { SlotCost } from './slot-cost.js';

export interface StartOptions {
  /** The measured slots. Default: the model's, or 10,000. */
  readonly horizon?: number;
  /** Slots before those, which are stepped like any other and cost nothing. Default 0. */
  readonly warmup?: number;
  /** Default: the model's, or 1. */
  readonly seed?: number;
  /** With the seed, it fixes the demand: that of `run`'s replication of this number. Default 1. */
  readonly replication?: number;
}

/** What came of one slot. */
export interface StepResult {
  cost: number;
  /** In the model's order. A buffer at which a server only set up has none. */
  visits: Visit[];
}

/** A run that waits for each slot's choice. */
export interface SteppedRun extends ModelFacts, SlotHelp {
  readonly settings: Required<StartOptions>;
  /** Whether the last slot has been run. */
  readonly done: boolean;
  /** The cost of the measured slots so far. */
  readonly totalCost: number;
  /** The start of the next slot, or the state that the last one left. */
  readonly observe: () => PolicyView;
  /**
   * Runs the next slot, with servers at these buffers.
   * @throws InputError for a wrong choice. The slot is then still to be run.
   */
  readonly step: (names: readonly string[] | ReadonlySet<string>) => StepResult;
}

/**
 * Starts one replication, to be run a slot at a time.
 * @throws InputError for a setting that is out of range.
 */
export function startRun(model: Model, options: StartOptions = {}): SteppedRun {
  model = trusted(model);
  return new Stepping(model, settingsOf(model, options));
}

function settingsOf(model: Model, options: StartOptions): Required<StartOptions> {
  checkNames(options, ['horizon', 'warmup', 'seed', 'replication']);
  const { replication = 1, warmup = 0, ...rest } = options;
  if (!Number.isInteger(warmup) || warmup < 0)
    throw new InputError(`warmup is ${shown(warmup)}, but in stepping it must be a whole number of slots, such as 0.`);
  if (!Number.isInteger(replication) || replication < 1 || replication > LIMITS.replications) {
    throw new InputError(
      `replication is ${shown(replication)}, but must be a whole number from 1 to ${grouped(LIMITS.replications)}.`,
    );
  }
  const { horizon, seed } = askedSettings(model, { ...rest, warmup, estimator: 'sampled' });
  return Object.freeze({ horizon, warmup, seed, replication });
}

class Stepping implements SteppedRun {
  readonly buffers: ModelFacts['buffers'];
  readonly shifts: ModelFacts['shifts'];
  readonly teams: ModelFacts['teams'];
  readonly visibility: ModelFacts['visibility'];
  // Truly private, since these know what the dispatcher must not.
  readonly #engine: Engine;
  readonly #viewer: Viewer;
  readonly #reader: ChoiceReader;
  readonly #slotCost: SlotCost;
  #choice: readonly number[] = [];
  #costsGiven = 0;
  /** What broke a slot half-way. */
  #failure?: Error;

  constructor(
    model: Model,
    readonly settings: Required<StartOptions>,
  ) {
    ({ buffers: this.buffers, shifts: this.shifts, teams: this.teams, visibility: this.visibility } = factsOf(model));
    const dispatcher: Dispatcher = {
      choose: (_slot, _servers, chosen) => {
        for (const buffer of this.#choice) chosen.offer(buffer);
      },
      noteVisit: (buffer, slot, cleared, left) => this.#viewer.noteVisit(buffer, slot, cleared, left),
    };
    this.#engine = new Engine(
      model,
      { leavesFreely: true, start: () => dispatcher },
      {
        seed: settings.seed,
        replication: settings.replication,
        estimator: 'sampled',
        watcher: (_slot, event, buffer, units) => this.#slotCost.note(event, buffer, units),
      },
    );
    this.#viewer = new Viewer(model, this.#engine.observation);
    this.#reader = new ChoiceReader(model, this.#engine.observation);
    this.#slotCost = new SlotCost(model, this.#engine);
    if (settings.warmup === 0) this.#engine.beginMeasuring();
  }

  get done(): boolean {
    return this.#engine.slot === this.settings.warmup + this.settings.horizon;
  }

  get totalCost(): number {
    return this.#engine.slot > this.settings.warmup ? this.#engine.tally()[TALLY.cost] : 0;
  }

  readonly observe = (): PolicyView => {
    const { slot, servers, chosen } = this.#open();
    return this.#viewer.view(slot, servers, chosen);
  };

  readonly index = (name: string): number =>
    this.#asking('index', ({ slot }) => this.#viewer.indices.at(this.#reader.positionOf(name), slot));

  readonly pick = (ranking: readonly string[]): string[] =>
    this.#asking('pick', (open) => this.#reader.pick(ranking, open));

  readonly step = (names: readonly string[] | ReadonlySet<string>): StepResult => {
    const engine = this.#engine;
    if (this.done)
      throw new InputError(`The run ended with slot ${grouped(engine.slot)}. Start another, or set a longer horizon.`);
    this.#choice = this.#asking('The step', (open) => this.#reader.read(names, open));
    if (engine.slot >= this.settings.warmup) this.#slotCost.charge();
    try {
      engine.step();
    } catch (error) {
      throw (this.#failure = error as Error);
    }
    if (engine.slot === this.settings.warmup) engine.beginMeasuring();
    // The engine adds up in another order. The last slot takes the rounding, so that the costs add up to run's total.
    const cost = this.done ? this.totalCost - this.#costsGiven : this.#slotCost.cost;
    this.#costsGiven += cost;
    return { cost, visits: this.#viewer.visitsOf(engine.slot) };
  };

  #open(): OpenSlot {
    if (this.#failure) throw this.#failure;
    const engine = this.#engine;
    return { slot: engine.slot + 1, servers: engine.observe(), chosen: engine.chosen };
  }

  #asking<Answer>(who: string, ask: (open: OpenSlot) => Answer): Answer {
    const open = this.#open();
    try {
      return ask(open);
    } catch (error) {
      throw error instanceof WrongChoice
        ? new InputError(`${who} in slot ${grouped(open.slot)} ${error.message}`)
        : error;
    }
  }
}
