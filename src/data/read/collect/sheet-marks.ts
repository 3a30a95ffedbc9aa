// What a sheet shows otherwise than it holds: merged cells, and hidden rows and columns.
import { demandColumnsOf, type Plan } from '../layout/plan.js';
import type { Cell, Table } from '../source/table.js';
import { columnLetters, counted, listed } from '../wording.js';
import type { Collection } from './collection.js';

/** Gives a row with each merged quantity in its first cell alone. A merged name or date belongs to all its rows. */
export function unmerger(
  table: Table,
  plan: Plan,
  collection: Collection,
): (cells: readonly Cell[], row: number) => readonly Cell[] {
  const isDemand = new Set(demandColumnsOf(plan).map(({ index }) => index));
  const merges = (table.merges ?? []).filter(({ row, column }) => row >= plan.heading.firstRow && isDemand.has(column));
  if (merges.length === 0) return (cells) => cells;
  const copies = new Map<number, number[]>();
  for (const { row, lastRow, column } of merges)
    for (let below = row + 1; below <= lastRow; below++) copies.set(below, [...(copies.get(below) ?? []), column]);
  const ranges = merges.map(
    ({ row, column, lastRow, lastColumn }) => `${columnLetters(column)}${row}:${columnLetters(lastColumn)}${lastRow}`,
  );
  collection.remarks.push(`A merged quantity counts once, in its first cell: ${listed(ranges)}.`);
  return (cells, row) => copies.get(row)?.reduce((rest, column) => rest.with(column, ''), cells) ?? cells;
}

/** `rows` are the hidden ones among the table's rows. */
export function hiddenNotes(table: Table, plan: Plan, rows: number[], { options }: Collection): string[] {
  const numbers = `row${rows.length > 1 ? 's' : ''} ${rows.slice(0, 6).join(', ')}${rows.length > 6 ? ', ...' : ''}`;
  const fate = options.hiddenRows === 'skip' ? 'Left out' : 'Read like the rest';
  const mend = options.hiddenRows ? '' : '; `hiddenRows` skip leaves them out';
  const columns = demandColumnsOf(plan).filter(({ index }) => table.hiddenColumns?.has(index));
  return [
    rows.length > 0 && `${fate}: ${counted(rows.length, 'hidden row')} (${numbers})${mend}.`,
    columns.length > 0 &&
      `Read like the rest: ${counted(columns.length, 'hidden column')} (${listed(columns.map(({ label }) => label))}); \`ignoreColumns\` leaves them out.`,
  ].filter((note) => note !== false);
}
