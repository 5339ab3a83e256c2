// The points of a sweep.
import { InputError } from '../input/input-error.js';
import { grouped, printable } from '../text/wording.js';
import type { Changes } from '../model/changes.js';
import { LIMITS } from '../model/limits.js';

/** The values to try, by path. The paths are those of `changeModel`. */
export type Variations = Readonly<Record<string, readonly unknown[]>>;

/** Every combination, with the last path changing fastest. */
export function gridOf(vary: Variations): Changes[] {
  const axes = Object.entries(vary ?? {});
  if (axes.length === 0) throw new InputError('A sweep needs something to vary, as in --vary servers=1..8.');
  const size = axes.reduce((product, [, values]) => product * (Array.isArray(values) ? values.length : 1), 1);
  if (size > LIMITS.sweepPoints) {
    throw new InputError(
      `The sweep has ${grouped(size)} points, but the most is ${grouped(LIMITS.sweepPoints)}. Use a coarser step, or vary less at once.`,
    );
  }
  return axes.reduce<Changes[]>(
    (points, [path, values]) => {
      if (!(values instanceof Array) || values.length === 0)
        throw new InputError(`${printable(path)} needs a list of one value or more to try.`);
      const texts = values.map((value) => String(cellOf(value)));
      const twice = texts.find((text, at) => texts.indexOf(text) < at);
      if (twice !== undefined)
        throw new InputError(`${printable(path)} lists the value ${printable(twice)} twice. Remove one.`);
      return points.flatMap((point) => values.map((value) => ({ ...point, [path]: value })));
    },
    [{}],
  );
}

/** A varied value as a table shows it. */
export function cellOf(value: unknown): string | number {
  return typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value);
}

/** `servers=2, defaults.capacity=10` */
export function describePoint(changes: Changes): string {
  return printable(
    Object.entries(changes)
      .map(([path, value]) => `${path}=${cellOf(value)}`)
      .join(', '),
  );
}
