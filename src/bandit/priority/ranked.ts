// What blind and visible priorities have in common.
import { hasChangeover, hasSpecialists } from '../../model/floor.js';
import type { BufferTraits, Model } from '../../model/records.js';
import { changesArms } from '../mapping.js';
import type { Sight } from './sight.js';

export type IndexRule = 'whittle' | 'gain' | 'myopic';

/**
 * With `looksAhead` false, it takes no account of the shifts and the demand to come, nor of the next stage. With
 * `isCapped` false, it may exceed what impatient units would cost if left, which falls as their time runs out.
 */
export type Priority = (buffer: number, sight: Sight, slot: number, looksAhead?: boolean, isCapped?: boolean) => number;

export type Priorities = Record<IndexRule, Priority>;

/** An infinite index ranks as this times what a full visit saves a slot, which is the cμ rule. */
export const FULL_LOAD = 1e200;

/** A priority as people should read it. */
export function shownPriority(priority: number): number {
  return priority > Math.sqrt(FULL_LOAD) ? Infinity : priority;
}

/** Whether whittle is the arms' index alone, as the paper has it, and does not look ahead. */
export function followsPaper(model: Model): boolean {
  return !changesArms(model) && !hasSpecialists(model);
}

/** The saving for each slot of a server's time. After a change-over it stays until the buffer is empty. */
export function savingPerSlot(
  buffer: BufferTraits,
  isSetUp: boolean,
  first: number,
  whole: number,
  units: number,
): number {
  const { changeover, changeoverCost, visitCost, clearLimit } = buffer;
  if (isSetUp || !hasChangeover(buffer)) return first - visitCost;
  const visits = Math.max(1, Math.ceil(units / clearLimit));
  return (whole - visits * visitCost - changeoverCost) / (visits + changeover);
}

/** An index, changed in the proportion in which the rest of the floor changes the gain. */
export function inProportion(index: number, visitCost: number, gain: number, steadyGain: number): number {
  const ratio = (gain + visitCost) / (steadyGain + visitCost);
  if (gain === steadyGain || !(steadyGain + visitCost > 0) || index + visitCost <= 0) return index;
  return ratio > 0 ? (index + visitCost) * ratio - visitCost : gain;
}

/** The index that goes with this gain in the paper's unlimited arm, where both are known in closed form. */
export function indexOfGain(gain: number, price: number): number {
  if (gain <= 0 || price === 0) return gain;
  return gain > price ? (gain + price) ** 2 / (4 * price) : price * (1 - Math.sqrt(1 - gain / price)) ** 2;
}

/**
 * With change-overs, an infinite index would keep a server at a cheap backlog however much waited elsewhere. So above the
 * price, no index exceeds the one that goes with its gain.
 */
export function tempered(index: number, gain: number, price: number): number {
  return Math.min(index, Math.max(price, indexOfGain(gain, price)));
}
