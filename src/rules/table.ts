import type { RuleName } from '../model/rule-names.js';
import { adaptive } from './adaptive.js';
import { costliest } from './costliest.js';
import { earliestDue } from './earliest-due.js';
import { firstCome } from './first-come.js';
import { gain } from './gain.js';
import { likeliestFull } from './likeliest-full.js';
import { longestQueue } from './longest-queue.js';
import { maxWeight } from './max-weight.js';
import { myopic } from './myopic.js';
import { oldestFirst } from './oldest-first.js';
import { optimal } from './optimal.js';
import { random } from './random.js';
import { relaxed } from './relaxed.js';
import { rota } from './rota.js';
import { roundRobin } from './round-robin.js';
import type { Rule, RuleTraits } from './rule.js';
import { weeklyRota } from './weekly-rota.js';
import { whittle } from './whittle.js';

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
