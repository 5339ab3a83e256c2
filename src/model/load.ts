import { dirname, isAbsolute, join, parse } from 'node:path';
import { InputError } from '../input/input-error.js';
import { isPipedTable, type ReadOptions, type TableOptions } from '../input/table.js';
import { checkedModel, FlawedModel, type Locate } from './build.js';
import { changedModel, refuseIdle, type Changes } from './changes.js';
import { readDocument, type Document } from './text/document.js';
import { isFields, type Fields } from './flaw.js';
import type { Model } from './records.js';
import type { ModelDefinition } from './schema.js';
import type { Pattern } from './weekdays.js';

/** How to read a model. The table options apply to a sheet of buffers, and `encoding` to the model file too. */
export interface LoadOptions extends TableOptions {
  /** Overrides the file's servers: `2`, `[3, 3, 0]` or `{ 'mon-fri': 3, sat: 1 }`. A sheet of buffers needs it. */
  readonly servers?: Pattern;
  /** Other values to override, by path. */
  readonly set?: Changes;
  /** Told what the readers assumed, such as a file's encoding. */
  readonly onNotice?: (message: string) => void;
}

const SHEET = /\.(csv|tsv|tab|txt|jsonl|ndjson|xls[xm]?|ods)(\.gz)?$/i;

/**
 * Reads a model file (YAML or JSON, `run.json` included), or a sheet of buffers (CSV, TSV or xlsx).
 * @throws InputError with the file, line, field, value and remedy of every fault.
 */
export async function loadModel(
  file: string,
  { servers, set, onNotice: notice = () => {}, ...reading }: LoadOptions = {},
): Promise<Model> {
  const changes = { ...(servers === undefined ? {} : { servers }), ...set };
  const name = parse(file).name;
  if (SHEET.test(file) || (await isPipedTable(file))) {
    if (changes.servers === undefined && !('teams' in changes)) {
      throw new InputError(
        'a sheet of buffers does not say how many servers there are. Add --servers, as in --servers 2.',
        { file },
      );
    }
    return withSheet({ data: { name }, changes, locate: () => ({ file }), files: [file] }, file, {
      ...reading,
      notice,
    });
  }

  const document = await readDocument(file, { ...reading, notice });
  try {
    const data: Fields = { name, ...fieldsOf(document, file) };
    const source: Source = { data, changes, locate: (path) => ({ file, line: document.lineOf(path) }), files: [file] };
    if (typeof data.buffers !== 'string' || data.buffers === '') return modelOf(source);
    const sheet = isAbsolute(data.buffers) ? data.buffers : join(dirname(file), data.buffers);
    return await withSheet(source, sheet, { ...reading, notice });
  } catch (error) {
    // No-break spaces can leave valid YAML of quite another shape, whose faults would only mislead.
    throw (error instanceof InputError && document.pastingFault()) || error;
  }
}

/** A definition as it was read, and what is to be changed in it. */
interface Source {
  readonly data: Fields;
  readonly changes: Changes;
  readonly locate: Locate;
  readonly files: readonly string[];
}

function modelOf({ data, changes, locate, files }: Source): Model {
  const changeable = Array.isArray(data.buffers) && data.buffers.every(isFields);
  if (!changeable || Object.keys(changes).length === 0) return checkedModel(data, locate, files);
  const { model, idle } = changedModel(data as ModelDefinition, changes, locate, files);
  refuseIdle(idle);
  return model;
}

async function withSheet(source: Source, file: string, options: ReadOptions): Promise<Model> {
  const { readBufferSheet } = await import('./sheet/buffer-sheet.js');
  const { buffers, lines, leaveOutMisfits } = await readBufferSheet(file, options);
  const locate: Locate = (path) =>
    path[0] === 'buffers' ? { file, line: lines[path[1] as number] } : source.locate(path);
  for (;;) {
    try {
      return modelOf({ ...source, data: { ...source.data, buffers }, locate, files: [...source.files, file] });
    } catch (error) {
      if (!(error instanceof FlawedModel && leaveOutMisfits(error.flaws))) throw error;
    }
  }
}

function fieldsOf({ data }: Document, file: string): Fields {
  if (isFields(data)) return data;
  const state = data === undefined ? 'is empty' : 'does not hold a model';
  throw new InputError(`${state}. A model has servers and buffers: backorder init writes one to start from.`, {
    file,
    line: 1,
  });
}
