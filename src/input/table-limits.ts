/** The largest tables that are read. docs/tables.md gives the reasons. */
export const TABLE_LIMITS = {
  fileBytes: 20e9,
  /** A pipe can be read only once, so it is held in memory. */
  pipedBytes: 500e6,
  /** Characters in one row of a text file. */
  rowLength: 4_000_000,
  workbookBytes: 100e6,
  workbookSheets: 200,
  /** Unpacked: the sheets, which are streamed, and each other part, which is held. */
  workbookSheetBytes: 1000e6,
  workbookTextBytes: 100e6,
  /** In one sheet, with the empty ones to the left of a row's last. */
  workbookCells: 100e6,
  workbookMerges: 1_000_000,
  /** Different keys in a file of JSON Lines, each of which is a column. */
  jsonKeys: 2000,
  /** Of a sheet of buffers or a state sheet, which are held whole. */
  sheetRows: 500_000,
  sheetCells: 20e6,
} as const;
