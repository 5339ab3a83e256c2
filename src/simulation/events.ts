/**
 * `start`: the units waiting when measuring begins. `changeover`: a server begins to set up. `visit`: the units cleared.
 * `abandon`: those that gave up. `receive`: those sent here. `arrival`: those demanded. `loss`: those turned away.
 */
export type EventName = 'start' | 'changeover' | 'visit' | 'abandon' | 'receive' | 'arrival' | 'loss';

/** Told of every event of the measured slots, in order. */
export type Watcher = (slot: number, event: EventName, buffer: number, units: number) => void;
