// One value into nested data, which is copied along the path and never altered.
import { setIn } from 'immutable';
import { InputError } from '../../input/input-error.js';
import { printable } from '../../text/wording.js';
import { isFields, shown, valueAt, type Path } from '../flaw.js';
import { LIMITS } from '../limits.js';
import { bySlot, byWeekday, daysOf, DAYS_KEY, PATTERN_FIELDS, type Pattern } from '../weekdays.js';

export function put(holder: unknown, [key, ...rest]: Path, value: unknown, holderKey?: string | number): unknown {
  if (key === undefined) return value;
  const inner = valueAt(holder, [key]);
  if (typeof key === 'number' && inner === undefined && holderKey !== 'sizes') {
    const list = printable(String(holderKey));
    throw new InputError(`${list}[${key}] does not exist: ${list} is ${shown(holder ?? null)}. Positions start at 0.`);
  }
  if (typeof key === 'string' && rest.length === 0 && PATTERN_FIELDS.includes(String(holderKey)))
    return withDays(holder, key, value, String(holderKey));
  if (holderKey === 'sendTo' && typeof holder === 'string') holder = { [holder]: 1 };
  // Arrivals and batches have one form at a time, so naming a form drops the others.
  const isOneOf = holderKey === 'arrivals' || holderKey === 'batch';
  const keeps = !isOneOf && (isFields(holder) || (Array.isArray(holder) && typeof key === 'number'));
  return setIn(keeps ? (holder as object) : {}, [key], put(inner, rest, value, key));
}

/** `servers.sat=1` changes Saturdays, and leaves the other days as they were. */
function withDays(pattern: unknown, days: string, value: unknown, field: string): unknown {
  if (Array.isArray(pattern)) {
    throw new InputError(
      `${field}.${printable(days)} names a day, but ${field} is a list by slot. Give a position, as in ${field}[0], or the whole week.`,
    );
  }
  const before = isFields(pattern) ? pattern : typeof pattern === 'number' ? { 'mon-sun': pattern } : {};
  // What is wrong is kept, for the checks to name.
  if (typeof value !== 'number' || ![days, ...Object.keys(before)].every((key) => DAYS_KEY.test(key)))
    return { ...before, [days]: value };
  const week = bySlot(before as Pattern, undefined);
  for (const day of daysOf(days)) week[day] = value;
  return byWeekday(week, undefined);
}

/** A copy of the caller's lists and objects, so that what happens to them afterwards cannot reach a model. */
export function ownCopy(value: unknown, depth = 0): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth > LIMITS.nesting) throw new InputError(`A value holds itself, or is over ${LIMITS.nesting} levels deep.`);
  if (Array.isArray(value)) return Array.from(value, (inner) => ownCopy(inner, depth + 1));
  // A Map or a Date has no fields of its own to copy, and would pass for an empty set of them.
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, ownCopy(inner, depth + 1)]));
}
