import { posix } from 'node:path';
import { tooLarge, type Bytes } from '../bytes.js';
import { InputError } from '../input-error.js';
import { headOf, type Row, type Table } from '../row.js';
import { sampleOfRows } from '../sample.js';
import { TABLE_LIMITS } from '../table-limits.js';
import { listed, quote } from '../../text/wording.js';
import { Archive, unescaped } from './archive.js';
import { sharedTexts, sheetRows } from './cells.js';
import { mergesIn } from './merges.js';
import { stylesOf } from './styles.js';

const BOOK = 'xl/workbook.xml';
const HELD_CELLS = 1_000_000;

type SheetReader = (notice: (message: string) => void) => AsyncIterable<Row[]>;

interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly hidden: boolean;
}

/** The sheet asked for, or else every visible one. */
export async function workbookTables(
  bytes: Bytes,
  file: string,
  { sheet: wanted, notice }: { sheet?: string | number; notice: (message: string) => void },
): Promise<Table[]> {
  const archive = await Archive.open(await wholeFile(bytes, file), file);
  if (!archive.has(BOOK)) {
    throw new InputError('is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.', {
      file,
    });
  }
  const { sheets, partOf, from1904 } = await contentsOf(archive);
  const chosen = choose(sheets, file, wanted);
  if (chosen.length > TABLE_LIMITS.workbookSheets) {
    throw new InputError(`has more than the limit of ${TABLE_LIMITS.workbookSheets} sheets. Give --sheet.`, { file });
  }
  archive.checkSize(
    chosen.map(({ part }) => part),
    TABLE_LIMITS.workbookSheetBytes,
  );
  const book = {
    texts: await sharedTexts(archive, partOf('sharedStrings')),
    styles: await stylesOf(archive, partOf('styles')),
    from1904,
  };

  const tables: Table[] = [];
  const room = { cells: HELD_CELLS };
  for (const { name, part } of chosen) {
    const sheet = { part, merges: await mergesIn(archive, part) };
    const rows = heldIfSmall((tell) => sheetRows(archive, sheet, book, tell), room);
    // A sheet that is only looked at, and not chosen, is no cause for a warning.
    tables.push({
      file,
      sheet: name,
      head: await headOf(sheetRows(archive, sheet, book, () => {})),
      batches: () => rows(notice),
      sample: (signal) =>
        sampleOfRows(
          rows(() => {}),
          signal,
        ),
    });
  }
  return tables;
}

/** XML is slow to parse, so a sheet that fits in `room` is parsed once, however often it is read. */
function heldIfSmall(read: SheetReader, room: { cells: number }): SheetReader {
  let held: { batches: Row[][]; notices: string[] } | undefined;
  return async function* (notice) {
    if (held) {
      yield* held.batches;
      return held.notices.forEach((message) => notice(message));
    }
    const [batches, notices]: [Row[][], string[]] = [[], []];
    let cells = 0;
    for await (const batch of read((message) => notices.push(message))) {
      cells += batch.reduce((sum, row) => sum + row.cells.length, 0);
      if (cells <= room.cells) batches.push(batch);
      else batches.length = 0;
      yield batch;
    }
    notices.forEach((message) => notice(message));
    if (cells > room.cells) return;
    room.cells -= cells;
    held = { batches, notices };
  };
}

/** A zip archive's directory is at its end. */
async function wholeFile(bytes: Bytes, file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes()) {
    size += chunk.length;
    if (size > TABLE_LIMITS.workbookBytes) throw tooLarge(file, TABLE_LIMITS.workbookBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function contentsOf(
  archive: Archive,
): Promise<{ sheets: Sheet[]; partOf: (kind: string) => string | undefined; from1904: boolean }> {
  const links = new Map<string | undefined, { kind: string; part: string }>();
  await archive.read('xl/_rels/workbook.xml.rels', {
    open(_, attributes) {
      const { Id, Type = '', Target = '' } = attributes();
      links.set(Id, { kind: posix.basename(Type), part: posix.resolve('/xl', Target).slice(1) });
    },
  });
  const sheets: Sheet[] = [];
  let from1904 = false;
  await archive.read(BOOK, {
    open(tag, attributes) {
      if (tag === 'workbookPr') from1904 ||= /^(1|true)$/.test(attributes().date1904 ?? '');
      if (tag !== 'sheet') return;
      const { name = '', state = '', ...others } = attributes();
      const link = links.get(Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1]);
      // A chart may have a sheet to itself.
      if (link?.kind === 'worksheet')
        sheets.push({ name: unescaped(name), part: link.part, hidden: /hidden/i.test(state) });
    },
  });
  return { sheets, partOf: (kind) => [...links.values()].find((link) => link.kind === kind)?.part, from1904 };
}

function choose(sheets: Sheet[], file: string, wanted?: string | number): Sheet[] {
  if (wanted === undefined) return sheets.filter(({ hidden }) => !hidden);
  const plain = (name: string): string => name.trim().toLowerCase();
  const named = typeof wanted === 'string' ? sheets.find(({ name }) => plain(name) === plain(wanted)) : undefined;
  const chosen = named ?? sheets[Number(wanted) - 1];
  if (chosen) return [chosen];
  const names = listed(
    sheets.map(({ name }) => quote(name)),
    { most: 20, last: 'or' },
  );
  throw new InputError(`has no sheet ${quote(String(wanted))}. Give --sheet ${names}.`, { file });
}
