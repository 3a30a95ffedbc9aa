import { normalised } from '../cells/text.js';
import { type Cell, textOf } from '../source/table.js';
import { type Column, columnNamed } from './columns.js';

export interface RowFilter {
  columns: Column[];
  /** Those whose values to keep are listed one by one. */
  listing: Column[];
  keeps(cells: readonly Cell[]): boolean;
}

/** "Type=Sale,Issue" or "Status!=Cancelled". */
export const ROW_RULE = /^(.+?)(!?=)(.*)$/;

/** A row must fit all rules. Of several about one column, the last holds. */
export function rowFilter(columns: Column[], rules: string | string[]): RowFilter {
  const byColumn = new Map<Column, RowFilter['keeps']>();
  const listing = new Set<Column>();
  for (const rule of [rules].flat()) {
    const [, name, relation, list] = ROW_RULE.exec(normalised(rule)) as RegExpExecArray;
    const column = columnNamed(columns, name, 'onlyRows');
    if (relation === '=') listing.add(column);
    // The whole list counts too, for a value that holds a comma.
    const values = new Set([list, ...list.split(',')].map((value) => value.trim().toLowerCase()));
    byColumn.set(column, (cells) => values.has(textOf(cells[column.index]).toLowerCase()) === (relation === '='));
  }
  const tests = [...byColumn.values()];
  return { columns: [...byColumn.keys()], listing: [...listing], keeps: (cells) => tests.every((test) => test(cells)) };
}
