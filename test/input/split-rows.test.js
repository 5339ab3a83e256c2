import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RowSplitter } from '../../src/input/split-rows.js';

function split(text, delimiter = ',', pieceLength = text.length) {
  const splitter = new RowSplitter(delimiter, 'table.csv');
  const rows = [];
  for (let at = 0; at < text.length; at += pieceLength) rows.push(...splitter.write(text.slice(at, at + pieceLength)));
  return [...rows, ...splitter.end()];
}

test('gives the cells that csv-parse gives, wherever the pieces are cut', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '1', 'é', ' ', ',', ';', '\t', '"', '\n'), maxLength: 6 });
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 6 });
  const form = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t'),
    record_delimiter: fc.constantFrom('\n', '\r\n', '\r'),
    quoted: fc.boolean(),
    eof: fc.boolean(),
  });
  const property = fc.property(table, form, fc.integer({ min: 1, max: 30 }), (rows, options, pieceLength) => {
    const text = stringify(rows, { ...options, quoted_match: /\n/ });
    const expected = parse(text, { ...options, relax_column_count: true })
      .map((cells) => cells.map((one) => one.trim()))
      .filter((cells) => cells.some(Boolean));
    expect(split(text, options.delimiter, pieceLength).map(({ cells }) => cells)).toEqual(expected);
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});

test('numbers each row by the line on which it starts', () => {
  expect(split('a\r\n\r\n"b\nb"\rc\n').map(({ line }) => line)).toEqual([1, 3, 5]);
});

test('keeps inch marks and inner quotes, and unwraps ="007"', () => {
  expect(split('pipe 5",  "a, b" ,"Big" box,="007"')[0].cells).toEqual(['pipe 5"', 'a, b', '"Big" box', '007']);
});

test('refuses a stray quote that would swallow rows', () => {
  expect(() => split('a,b\n"c,d\ne,f\n')).toThrow('table.csv:2: a quote opens a cell');
  expect(() => split('a,b\n"c,d\ne,"f"\n')).toThrow('table.csv:2: a quote opens a cell');
});
