import { listed, nearest, quote } from '../text/wording.js';
import { InputError } from './input-error.js';

/** Refuses a misspelt option, which would otherwise be ignored. */
export function checkNames(options: object, known: readonly string[]): void {
  const [unknown] = Object.entries(options).find(([name, value]) => value !== undefined && !known.includes(name)) ?? [];
  if (unknown === undefined) return;
  const meant = nearest(unknown, known);
  const remedy = meant
    ? `Did you mean ${meant}?`
    : `The options are ${listed(known)}. To alter the model, use changeModel.`;
  throw new InputError(`There is no option ${quote(unknown)}. ${remedy}`);
}
