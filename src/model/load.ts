import { dirname, isAbsolute, join, parse } from 'node:path';
import { InputError } from '../input/input-error.js';
import { readText } from '../input/read-text.js';
import type { TableOptions } from '../input/table.js';
import { checkedModel, type Locate } from './build.js';
import { changedModel, refuseIdle, type Changes } from './changes.js';
import { parseDocument, type Document } from './document.js';
import { isFields, type Fields, type Path } from './flaw.js';
import { LIMITS } from './limits.js';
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

const SHEET = /\.(csv|tsv|tab|txt|xls[xm]?|ods)$/i;

/**
 * Reads a model file (YAML or JSON, `run.json` included), or a sheet of buffers (CSV, TSV or xlsx).
 * @throws InputError with the file, line, field, value and remedy of every fault.
 */
export async function loadModel(
  file: string,
  { servers, set, onNotice: notice = () => {}, ...reading }: LoadOptions = {},
): Promise<Model> {
  const changes = { ...(servers === undefined ? {} : { servers }), ...set };
  const files = [file];

  let document: Document | undefined;
  if (!SHEET.test(file)) {
    document = parseDocument(await readText(file, { ...reading, mostBytes: LIMITS.modelBytes, notice }), file);
  } else if (changes.servers === undefined) {
    throw new InputError(
      'a sheet of buffers does not say how many servers there are. Add --servers, as in --servers 2.',
      { file },
    );
  }
  const data = { name: parse(file).name, ...(document ? fieldsOf(document, file) : { buffers: file }) } as Fields;
  let locate: Locate = (path) => ({ file, line: document?.lineOf(path) });

  if (typeof data.buffers === 'string' && data.buffers !== '') {
    const sheet = !document || isAbsolute(data.buffers) ? data.buffers : join(dirname(file), data.buffers);
    const { readBufferSheet } = await import('./sheet.js');
    const { buffers, lines } = await readBufferSheet(sheet, { ...reading, notice });
    const inFile = locate;
    locate = (path) => (path[0] === 'buffers' ? { file: sheet, line: lines[path[1] as number] } : inFile(path));
    data.buffers = buffers;
    files.push(sheet);
  }

  const changeable = Array.isArray(data.buffers) && data.buffers.every(isFields);
  if (!changeable || Object.keys(changes).length === 0) return checkedModel(data, locate, files);
  const { model, idle } = changedModel(data as ModelDefinition, changes, locate, files);
  refuseIdle(idle);
  return model;
}

function fieldsOf(document: Document, file: string): Fields {
  const { data } = document;
  if (!isFields(data)) {
    const state = data === undefined ? 'is empty' : 'does not hold a model';
    throw new InputError(`${state}. A model has servers and buffers: backorder init writes one to start from.`, {
      file,
      line: 1,
    });
  }
  const keepAsTyped = (holder: unknown, path: Path): void => {
    if (!isFields(holder) || typeof holder.name === 'string' || holder.name === undefined) return;
    holder.name = document.textOf([...path, 'name']) ?? holder.name;
  };
  keepAsTyped(data, []);
  if (Array.isArray(data.buffers)) data.buffers.forEach((entry, position) => keepAsTyped(entry, ['buffers', position]));
  return data;
}
