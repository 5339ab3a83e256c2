/** Rules that rank by what is waiting, and so need `visibility: always`. */
export const CONTENT_RULES = ['costliest', 'longest-queue', 'first-come', 'max-weight', 'earliest-due'] as const;

/** The built-in rules, as a model file or a flag names them. */
export const RULE_NAMES = [
  'whittle',
  'myopic',
  'likeliest-full',
  'oldest-first',
  'round-robin',
  'random',
  'rota',
  'relaxed',
  'optimal',
  ...CONTENT_RULES,
  'gain',
  'adaptive',
  'weekly-rota',
] as const;

/** The name of a built-in rule. */
export type RuleName = (typeof RULE_NAMES)[number];
