// JSON Lines as a table: a row for each object, and a column for each key.
import { InputError } from './input-error.js';
import { pause } from './pause.js';
import { headOf, type Cell, type Row, type Table } from './row.js';
import { sampleOfRows } from './sample.js';
import { TABLE_LIMITS } from './table-limits.js';
import { grouped } from '../text/wording.js';

type Fields = Record<string, unknown>;
type Flat = Map<string, Cell>;

const DEEPEST = 4;
// JSON.parse would round a long code, and so make two items one.
const LONG_NUMBER = /("(?:[^"\\]|\\.)*")|(?<![\d.eE+-])(\d{16,})(?![\d.eE])/g;

/** Whether a text's first line is a whole object. */
export function isJsonLines(sample: string): boolean {
  return objectIn(sample.trimStart().split(/[\r\n]/, 1)[0]) !== undefined;
}

/** The header is made of the keys, which takes a pass of its own, as any line may bring a new one. */
export async function jsonLinesTable(text: () => AsyncIterable<string>, file: string): Promise<Table> {
  const keys = new Set<string>();
  for await (const batch of recordsIn(text(), file)) {
    for (const { fields, line } of batch) {
      for (const key of fields.keys()) keys.add(key);
      if (keys.size <= TABLE_LIMITS.jsonKeys) continue;
      const limit = grouped(TABLE_LIMITS.jsonKeys);
      throw new InputError(`this line passes the limit of ${limit} different keys. Export fewer.`, { file, line });
    }
    await pause();
  }
  const header = [...keys];
  async function* batches(): AsyncGenerator<Row[]> {
    if (header.length > 0) yield [{ line: 1, cells: header }];
    for await (const batch of recordsIn(text(), file)) {
      const rows = batch.map(({ fields, line }) => ({ line, cells: header.map((key) => fields.get(key) ?? '') }));
      yield rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
    }
  }
  return { file, head: await headOf(batches()), batches, sample: (signal) => sampleOfRows(batches(), signal) };
}

async function* recordsIn(text: AsyncIterable<string>, file: string): AsyncGenerator<{ fields: Flat; line: number }[]> {
  let [rest, line] = ['', 0];
  const records = (json: string): { fields: Flat; line: number }[] => {
    line++;
    if (json.trim() === '') return [];
    const object = objectIn(json);
    if (object) return rowsOf(object).map((fields) => ({ fields, line }));
    throw new InputError('this line is not a whole JSON object, as the first is. Correct it.', { file, line });
  };
  for await (const piece of text) {
    const lines = (rest + piece).split('\n');
    rest = lines.pop()!;
    yield lines.flatMap(records);
    if (rest.length <= TABLE_LIMITS.rowLength) continue;
    const limit = `${grouped(TABLE_LIMITS.rowLength)} characters`;
    throw new InputError(`this line is longer than the limit of ${limit}. Split it.`, { file, line: line + 1 });
  }
  yield records(rest);
}

function objectIn(json: string): Fields | undefined {
  try {
    const exact = /\d{16}/.test(json)
      ? json.replace(LONG_NUMBER, (_, text?: string, n?: string) => text ?? `"${n}"`)
      : json;
    const value: unknown = JSON.parse(exact);
    return isFields(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** An order with a list of its lines gives a row for each. */
function rowsOf(object: Fields): Flat[] {
  const shared = flattened(object, '', new Map());
  const lists = Object.entries(object).filter(
    (entry): entry is [string, Fields[]] => Array.isArray(entry[1]) && entry[1].length > 0 && entry[1].every(isFields),
  );
  const list = lists.find(([key]) => /item|product|^(order.?)?lines$/i.test(key)) ?? lists[0];
  return list ? list[1].map((part) => flattened(part, `${list[0]}.`, new Map(shared))) : [shared];
}

function flattened(object: Fields, prefix: string, into: Flat, depth = 1): Flat {
  for (const [key, value] of Object.entries(object)) {
    if (typeof value === 'number') into.set(prefix + key, value);
    else if (typeof value === 'string' || typeof value === 'boolean') into.set(prefix + key, String(value).trim());
    else if (isFields(value) && depth < DEEPEST) flattened(value, `${prefix}${key}.`, into, depth + 1);
  }
  return into;
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
