import { InputError, show } from '../../../errors.js';
import { unitIn } from '../cells/headers.js';
import type { Plan } from '../layout/plan.js';
import { isOutOfStock, marksShortage } from '../series/out-of-stock.js';
import { type Cell, isFilled, type Table, textOf } from '../source/table.js';
import { cellAt, listed } from '../wording.js';
import type { Collection } from './collection.js';
import { Observations } from './observations.js';
import { kindChecks } from './row-kinds.js';
import { hiddenNotes, unmerger } from './sheet-marks.js';

/** Visits the rows below the header, less those that are empty or repeat it, as in files joined end to end. */
export async function scanDataRows(
  table: Table,
  plan: Plan,
  collection: Collection,
  visit: (cells: readonly Cell[], row: number) => void,
): Promise<void> {
  const { heading, columns, filter } = plan;
  const header = table.sample.find(({ row }) => row === heading.row)?.cells.map(textOf) ?? [];
  const marker = header.findLastIndex(Boolean);
  const isHeader = (cells: readonly Cell[]): boolean =>
    marker >= 0 && textOf(cells[marker]) === header[marker] && header.every((text, at) => textOf(cells[at]) === text);
  // Beside a sheet's table people jot notes; in text, a cell too many means that the row has shifted.
  const width =
    table.delimiter === undefined || (heading.row === 0 && heading.body.length === 1) ? Infinity : columns.length;

  const checks = kindChecks(plan, collection);
  const unmerged = unmerger(table, plan, collection);
  const hidden: number[] = [];
  let [lastRow, lastWidth, shortRows] = [0, 0, 0];

  await table.scan((cells, row) => {
    collection.lastRow = row;
    if (row < heading.firstRow || !cells.some(isFilled)) return;
    if (table.hiddenRows?.has(row) && hidden.push(row) && collection.options.hiddenRows === 'skip') return;
    if (isHeader(cells)) return collection.skip('a repeated header', row);
    const extra = cells.length > width ? cells.findIndex((cell, at) => at >= width && isFilled(cell)) : -1;
    lastRow = row;
    lastWidth = cells.length;
    if (lastWidth < width) shortRows++;
    if (extra < 0) {
      if (filter && !filter.keeps(cells)) return collection.skip('a value that `onlyRows` excludes', row);
      for (const check of checks) check(cells, row);
      return visit(unmerged(cells, row), row);
    }
    if (!/^[-(]?[\d.,]+\)?$/.test(textOf(cells[extra])) && !cells.some((cell) => /^[\d.]+$/.test(textOf(cell)))) {
      return collection.skip('no demand', row);
    }
    throw new InputError(
      `Cell ${cellAt({ row, column: extra, text: textOf(cells[extra]) })} lies beyond the table's ${width} columns. Put quotes around any cell that holds the delimiter, or give the column a header.`,
    );
  });
  if (filter && collection.rows === 0) {
    const values = filter.columns.map(
      ({ label, filled }) => `Column ${show(label)} holds ${listed([...new Set(filled)])}.`,
    );
    throw new InputError(`No row with demand fits \`onlyRows\`. ${values.join(' ')}`);
  }
  collection.remarks.push(...hiddenNotes(table, plan, hidden, collection));
  if (shortRows === 1 && lastWidth > 1 && lastWidth < width && width < Infinity) {
    collection.remarks.push(`Row ${lastRow}, the last, has ${lastWidth} of ${width} cells: the file may be cut off.`);
  }
}

/** Gives a function that notes whether a row is out of stock, if the table says so. */
export function markReader(
  { inStock }: Plan,
  { outOfStock, options }: Collection,
): ((group: number, label: number, cells: readonly Cell[], row: number) => void) | undefined {
  if (!inStock) return undefined;
  const inverted = marksShortage(inStock.header, options);
  return (group: number, label: number, cells: readonly Cell[], row: number): void => {
    if (isOutOfStock({ row, column: inStock.index, text: textOf(cells[inStock.index]) }, inverted))
      outOfStock.add(group, label, 1);
  };
}

/** Notes a row's price and lead time, where the table has them. `label` is the row's time, or UNDATED. */
export function readAttributes(
  { numbers, prices, leadTimes }: Collection,
  group: number,
  label: number,
  cells: readonly Cell[],
  { price, leadTime }: Plan,
): void {
  const paid = price ? numbers.attribute(cells[price.index]) : Number.NaN;
  // A price of 0 marks a gift or a correction, while a lead time of 0 is real.
  if (paid > 0) prices.add(group, label, paid);
  const wait = leadTime ? numbers.attribute(cells[leadTime.index]) : Number.NaN;
  if (leadTime && wait >= 0) {
    const text = textOf(cells[leadTime.index]);
    const unit = /\p{L}/u.test(text) ? unitIn(text) : undefined;
    if (!leadTimes.has(unit)) leadTimes.set(unit, new Observations());
    leadTimes.get(unit)?.add(group, label, wait);
  }
}
