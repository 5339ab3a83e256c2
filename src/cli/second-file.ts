import type { Model } from '../model/records.js';
import { modelFrom, type ModelFlags } from './flags.js';

const WORKBOOK = /\.xls[xm]$/i;

/**
 * The model of a command that also reads `table`, which the flags for ambiguous files are chiefly about. A model file
 * keeps its own encoding, and --sheet is the model's only if the table has no sheets.
 */
export function modelBeside(table: string, file: string, flags: ModelFlags): Promise<Model> {
  const encoding = /\.(ya?ml|json)$/i.test(file) ? undefined : flags.encoding;
  return modelFrom(file, { ...flags, encoding, sheet: WORKBOOK.test(table) ? undefined : flags.sheet });
}
