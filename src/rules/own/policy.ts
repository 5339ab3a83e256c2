// A user's policy: it chooses the whole set of buffers, and may remember what it likes.
import { InputError } from '../../input/input-error.js';
import type { Past } from '../../model/history.js';
import type { Model } from '../../model/records.js';
import { grouped, printable, quote } from '../../text/wording.js';
import type { Dispatcher } from '../../ranking/dispatcher.js';
import type { PriorityRule } from './priority-rule.js';
import type { Observation, PreparedRule } from '../rule.js';
import { ChoiceReader, WrongChoice, type OpenSlot } from './choice-reader.js';
import { factsOf, type ModelFacts } from './facts.js';
import { Viewer, type PolicyView } from './view.js';

/** Questions about the slot that is being decided. */
export interface SlotHelp {
  /** The buffer's Whittle index as it stands: the rule `whittle` takes the highest, and none below 0. */
  readonly index: (name: string) => number;
  /** Goes down a list of names, best first, and gives a choice that the servers and their teams can make. */
  readonly pick: (ranking: readonly string[]) => string[];
}

/** What a policy starts a replication with. */
export interface PolicyStart extends ModelFacts, SlotHelp {
  /** Uniform between 0 and 1. It is fixed by the seed and the replication, and moves no demand. */
  readonly random: () => number;
  /** Only in a replay with fitted slots: how many, and each buffer's slots with demand, from 1, and their units. */
  readonly past?: { slots: number; demand: { slots: number[]; units: number[] }[] };
}

/** Your own policy: the default export of a rule file, or an entry of `rules` in the library. */
export interface Policy {
  /** Its name in reports. */
  readonly name: string;
  /** Called once for each replication. State that is made here, and nowhere else, gives runs that can be repeated. */
  start(context: PolicyStart): {
    /** The names of the buffers to visit, at most `view.servers`, the most wanted first. */
    choose(view: PolicyView): readonly string[] | ReadonlySet<string>;
  };
}

/** What has a priority function is a priority rule, whatever else it has. */
export function isPolicy(own: PriorityRule | Policy): own is Policy {
  return typeof (own as Partial<PriorityRule>).priority !== 'function';
}

export function preparePolicy(policy: Policy, model: Model): PreparedRule {
  return { leavesFreely: true, start: (seen, random) => startPolicy(policy, model, seen, random) };
}

function startPolicy(policy: Policy, model: Model, seen: Observation, random: () => number): Dispatcher {
  const [viewer, reader] = [new Viewer(model, seen), new ChoiceReader(model, seen)];
  let open: OpenSlot | undefined;
  const opened = (): OpenSlot => {
    if (open) return open;
    throw new WrongChoice('asked about a slot before the first. Call index and pick inside choose.');
  };
  const guarded = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      const what = error instanceof WrongChoice ? message : `threw an error: ${printable(message)}`;
      throw new InputError(`policy ${quote(policy.name)} in ${open ? `slot ${grouped(open.slot)}` : 'start'} ${what}`);
    }
  };

  const running = guarded(() => {
    const started = policy.start({
      ...factsOf(model),
      random,
      index: (name) => viewer.indices.at(reader.positionOf(name), opened().slot),
      pick: (ranking) => reader.pick(ranking, opened()),
      ...(seen.past && { past: copyOf(seen.past) }),
    });
    if (typeof started?.choose === 'function') return started;
    throw new WrongChoice('gave no choose function. It must return { choose: (view) => names }, and not be async.');
  });
  return {
    choose(slot, servers, chosen) {
      open = { slot, servers, chosen };
      const buffers = guarded(() => reader.read(handled(running.choose(viewer.view(slot, servers, chosen))), open!));
      for (const buffer of buffers) chosen.offer(buffer);
    },
    noteVisit: (buffer, slot, cleared, left) => viewer.noteVisit(buffer, slot, cleared, left),
  };
}

/** A promise is refused, and must not then end the program by failing too. */
function handled(choice: unknown): unknown {
  if (choice instanceof Promise) choice.catch(() => {});
  return choice;
}

function copyOf({ slots, history }: Past): PolicyStart['past'] {
  return { slots, demand: history.map((own) => ({ slots: Array.from(own.slots), units: Array.from(own.units) })) };
}
