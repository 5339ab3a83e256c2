import { InputError } from '../input/input-error.js';
import type { Study } from '../execution/job.js';
import type { RuleResult } from './verdicts/standings.js';
import type { AskedSettings } from './settings.js';

/** What a result was made from: enough to run it again for a trace, and to write run.json. */
export interface Source {
  readonly study: Study;
  readonly asked: Partial<AskedSettings>;
  /** Of a comparison: what its verdict was drawn from. */
  readonly results?: readonly RuleResult[];
  /** Input files besides the model's own and the rules', which no output may overwrite. */
  readonly files?: readonly string[];
  /** More for run.json's `record`. Plain data. */
  readonly record?: Readonly<Record<string, unknown>>;
}

// Beside the result, not in it, so that it stays out of the library's promises.
const sources = new WeakMap<object, Source>();

export function noteSource(result: object, source: Source): void {
  sources.set(result, source);
}

export function sourceOf(result: object): Source {
  const source = sources.get(result);
  if (source) return source;
  throw new InputError('This is not a result. Pass what run, compare, replay or sweep gave, awaited and not copied.');
}

/** A rule's result, from which `excessOver` gives its distance from any other of the same history. */
export function resultOf(comparison: object, rule: string): RuleResult {
  return sourceOf(comparison).results!.find(({ row }) => row.rule === rule)!;
}
