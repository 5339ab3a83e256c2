// What each rule asks of those who follow it, for a reader who has met none of them.
import type { RuleName } from '../../model/rule-names.js';
import { titleOf } from '../../rules/titles.js';
import { capitalised } from './words.js';

interface Method {
  /** An order that fits into the advice. */
  readonly order: string;
  /** To follow the rule's title, where the order does not say it all. */
  readonly detail?: string;
}

/** `costly` is whether items differ in what their waiting costs. */
const methods = (costly: boolean): Partial<Record<RuleName, Method>> => ({
  'round-robin': {
    order: 'take the items in turn',
    detail: 'means going down the list of items, and starting again at the top.',
  },
  whittle: {
    order: `give busy ${costly ? 'and costly ' : ''}items more of the visits (${titleOf('whittle')})`,
    detail: 'scores each item by what it would cost to leave it any longer, and picks the highest.',
  },
  adaptive: {
    order: `give more of the visits to items that are ${costly ? 'costly or ' : ''}busy now (${titleOf('adaptive')})`,
    detail: 'learns how fast each item sells from what its visits find, so it keeps up when demand changes.',
  },
  myopic: {
    order: `always go to the ${costly ? 'costliest' : 'largest'} likely backlog (${titleOf('myopic')})`,
    detail: 'looks only at what is waiting now, so slow items can wait long.',
  },
  gain: {
    order: `go where a visit saves most (${titleOf('gain')})`,
    detail: 'counts what a visit saves later, as well as now.',
  },
  'max-weight': {
    order: `go where a visit can ship most of a large backlog (${titleOf('max-weight')})`,
    detail: 'multiplies the cost of what waits by the units that one visit would ship.',
  },
  'oldest-first': { order: 'go to the items that have gone longest without a visit' },
  costliest: { order: 'go to the items whose waiting units cost most' },
  'longest-queue': { order: 'go to the items with the most units waiting' },
  'first-come': { order: 'go to the items with the oldest orders' },
  'earliest-due': { order: 'go to the items whose orders fall due first' },
  rota: { order: 'follow a fixed timetable', detail: 'repeats for ever, and is in rota.csv.' },
  'weekly-rota': { order: 'follow a weekly timetable' },
});

function methodOf(rule: string, costly: boolean): Method | undefined {
  const all = methods(costly);
  return Object.hasOwn(all, rule) ? all[rule as RuleName] : undefined;
}

/** `take the items in turn` */
export function orderOf(rule: string, { costsDiffer }: { costsDiffer: boolean }): string {
  return methodOf(rule, costsDiffer)?.order ?? `pick the items by ${titleOf(rule)}`;
}

/** A sentence on how the rule chooses. */
export function explanationOf(rule: string): string | undefined {
  const detail = methodOf(rule, true)?.detail;
  return detail && `${capitalised(titleOf(rule))} ${detail}`;
}
