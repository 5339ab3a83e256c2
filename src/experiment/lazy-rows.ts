// A row as an object takes several times the memory of its numbers, so long tables are made only as they are read.

/** Rows that can be read a piece at a time. An array is one. */
export interface Rows<Row> {
  readonly length: number;
  slice(from: number, to: number): Row[];
}

/** Up to this many are made at once. */
const FEW_ROWS = 10_000;

const unread = new WeakMap<object, Map<string, Rows<object>>>();

export function lazyRows<Row>(length: number, rowAt: (at: number) => Row): Rows<Row> {
  return {
    length,
    slice: (from, to) => Array.from({ length: Math.min(to, length) - from }, (_, at) => rowAt(from + at)),
  };
}

export function mappedRows<From, To>(rows: Rows<From>, change: (row: From) => To): Rows<To> {
  return { length: rows.length, slice: (from, to) => rows.slice(from, to).map(change) };
}

export function joinedRows<Row>(parts: readonly Rows<Row>[]): Rows<Row> {
  return {
    length: parts.reduce((sum, { length }) => sum + length, 0),
    slice(from, to) {
      const pieces: Row[][] = [];
      for (let part = 0, start = 0; part < parts.length && start < to; start += parts[part++].length)
        if (start + parts[part].length > from) pieces.push(parts[part].slice(Math.max(0, from - start), to - start));
      return pieces.flat();
    },
  };
}

/** Makes `result[name]` an array of the rows. A long one is built when it is first asked for. */
export function provideRows<Name extends string, Row extends object>(
  result: Record<Name, readonly Row[]>,
  name: Name,
  rows: Rows<Row>,
): void {
  let made: readonly Row[] | undefined;
  function set(value: readonly Row[]): readonly Row[] {
    unread.get(result)?.delete(name);
    return (made = value);
  }
  const get = (): readonly Row[] => made ?? set(rows.slice(0, rows.length));
  if (rows.length <= FEW_ROWS) result[name] = get();
  else {
    unread.set(result, (unread.get(result) ?? new Map<string, Rows<object>>()).set(name, rows));
    Object.defineProperty(result, name, { get, set });
  }
}

/** One of a result's tables, without building it whole. */
export function rowsIn<Name extends string, Result extends Record<Name, readonly object[]>>(
  result: Result,
  name: Name,
): Rows<Result[Name][number]> {
  return unread.get(result)?.get(name) ?? result[name];
}
