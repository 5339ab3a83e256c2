// The kinds of value that schema.ts is built from, each with its error text.
import * as z from 'zod/mini';
import { grouped } from '../../text/wording.js';
import { LIMITS } from '../limits.js';
import { DAYS_KEY, type Pattern } from '../weekdays.js';

export function between(least: number, most: number, error: string): z.ZodMiniNumber<number> {
  return z.number({ error }).check(z.gte(least, { error }), z.lte(most, { error }));
}

export function whole(
  least: number,
  most: number,
  error = `must be ${wholeRange(least, most)}.`,
): z.ZodMiniNumber<number> {
  return z.int({ error }).check(z.gte(least, { error }), z.lte(most, { error }));
}

export function wholeRange(least: number, most: number): string {
  return `a whole number from ${least} to ${grouped(most)}`;
}

export function field<Type extends z.ZodMiniType>(type: Type, description: string): z.ZodMiniOptional<Type> {
  return z.optional(type).check(z.describe(description));
}

export function fields<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
  example: string,
): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape, { error: `must be a set of fields, such as ${example}.` });
}

export const exactlyOne = z.meta({ minProperties: 1, maxProperties: 1 });
export const cost = between(0, LIMITS.cost, 'must be a plain number from 0 to 1e15, such as 2.5.');
export const chance = between(0, 1, 'must lie between 0 and 1.');
export const nameError = `must be text of 1 to ${grouped(LIMITS.nameLength)} characters.`;
// In a file, 007 and true are names too, as they were typed.
export const asTyped = z.meta({ type: ['string', 'number', 'boolean'] });
export const name = z
  .string({ error: nameError })
  .check(z.regex(/\S/, { error: nameError }), z.maxLength(LIMITS.nameLength, { error: nameError }), asTyped);
export const ownName = name.check(z.meta({ type: ['string', 'number', 'boolean', 'null'] }));

/** One value, a list that repeats from slot 1, or values by weekday. */
export function pattern(value: z.ZodMiniNumber<number>, error: string): PatternSchema {
  const lengthError = `must list 1 to ${grouped(LIMITS.shifts)} values, which repeat from slot 1.`;
  const list = z
    .array(value)
    .check(z.minLength(1, { error: lengthError }), z.maxLength(LIMITS.shifts, { error: lengthError }));
  const daysError = 'must name weekdays, such as mon, sat or mon-fri.';
  return z.union([value, list, z.record(z.string().check(z.regex(DAYS_KEY)), value, { error: daysError })], { error });
}

export type PatternSchema = z.ZodMiniType<Pattern, Pattern>;
