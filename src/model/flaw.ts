import { grouped, printable, quote } from '../text/wording.js';

/** The keys and list positions that lead to a value. */
export type Path = readonly (string | number)[];

/** Something wrong in a definition, before it is tied to a file and a line. */
export interface Flaw {
  readonly path: Path;
  readonly message: string;
}

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as Fields)[key] : undefined,
    data,
  );
}

/** A value as a message shows it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (value === null) return 'empty';
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : `a list of ${grouped(value.length)}`;
  if (isFields(value)) return `{ ${printable(Object.keys(value).slice(0, 4).join(', ').slice(0, 80))} }`;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : `of type ${typeof value}`;
}

/** `arrivals.fillCurve[2]` */
function pathText(path: Path): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${printable(key.slice(0, 80))}`));
  return steps.join('').replace(/^\./, '');
}

/** The start of a message about a place: `buffer "pads": capacity`, or `run.horizon`. */
export function subject(data: unknown, path: Path): string {
  if (path[0] !== 'buffers' || typeof path[1] !== 'number') return pathText(path) || 'the model';
  const name = valueAt(data, ['buffers', path[1], 'name']);
  const buffer = `buffer ${typeof name === 'string' && name.trim() ? quote(name) : path[1] + 1}`;
  return path.length > 2 ? `${buffer}: ${pathText(path.slice(2))}` : buffer;
}

/** A flaw of the form `FIELD is VALUE, but …`. */
export function wrongValue(data: unknown, path: Path, but: string): Flaw {
  const value = valueAt(data, path);
  const state = value === undefined ? 'missing, but is required. It' : `${shown(value)}, but`;
  return { path, message: `${subject(data, path)} is ${state} ${but}` };
}
