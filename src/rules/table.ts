import type { RuleName } from '../model/rule-names.js';
import { adaptive } from './built-in/adaptive.js';
import { costliest } from './built-in/costliest.js';
import { earliestDue } from './built-in/earliest-due.js';
import { firstCome } from './built-in/first-come.js';
import { gain } from './built-in/gain.js';
import { likeliestFull } from './built-in/likeliest-full.js';
import { longestQueue } from './built-in/longest-queue.js';
import { maxWeight } from './built-in/max-weight.js';
import { myopic } from './built-in/myopic.js';
import { oldestFirst } from './built-in/oldest-first.js';
import { optimal } from './built-in/optimal.js';
import { random } from './built-in/random.js';
import { relaxed } from './built-in/relaxed.js';
import { rota } from './built-in/rota.js';
import { roundRobin } from './built-in/round-robin.js';
import type { Rule, RuleTraits } from './rule.js';
import { weeklyRota } from './built-in/weekly-rota.js';
import { whittle } from './built-in/whittle.js';

/** Every built-in rule. Default lists keep this order. */
export const RULES: Record<RuleName, Rule> = {
  whittle,
  myopic,
  'likeliest-full': likeliestFull,
  'oldest-first': oldestFirst,
  'round-robin': roundRobin,
  random,
  rota,
  relaxed,
  optimal,
  costliest,
  'longest-queue': longestQueue,
  'first-come': firstCome,
  'max-weight': maxWeight,
  'earliest-due': earliestDue,
  gain,
  adaptive,
  'weekly-rota': weeklyRota,
};

/** The traits of the rule with this name. A user's own has none. */
export function traitsOfRule(name: string): RuleTraits {
  return Object.hasOwn(RULES, name) ? RULES[name as RuleName] : {};
}
