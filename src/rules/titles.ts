import { printable } from '../text/wording.js';

const TITLES = new Map(
  Object.entries({
    whittle: 'the index rule',
    myopic: 'the short-sighted rule',
    'likeliest-full': 'taking the likeliest to be full',
    'oldest-first': 'taking the longest unvisited',
    'round-robin': 'taking items in turn',
    random: 'choosing at random',
    rota: 'a fixed timetable',
    'weekly-rota': 'a weekly timetable',
    relaxed: 'the relaxed yardstick',
    optimal: 'the best possible rule',
    costliest: 'taking the costliest backlog',
    'longest-queue': 'taking the longest queue',
    'first-come': 'first come, first served',
    'max-weight': 'the max-weight rule',
    'earliest-due': 'taking the earliest due date',
    gain: 'the gain rule',
    adaptive: 'the learning rule',
    actual: 'what was really done',
  }),
);

/** A rule in words that fit into a sentence for someone who does not know its name. */
export function titleOf(rule: string): string {
  return TITLES.get(rule) ?? `the rule ${printable(rule)}`;
}
