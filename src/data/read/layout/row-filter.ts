import { type Cell, textOf } from '../source/table.js';
import { type Column, columnNamed } from './columns.js';

export interface RowFilter {
  column: Column;
  keeps(cells: readonly Cell[]): boolean;
}

/** "Type=Sale,Issue" or "Status!=Cancelled". */
export const ROW_RULE = /^(.+?)(!?=)(.*)$/;

export function rowFilter(columns: Column[], rule: string): RowFilter {
  const [, name, relation, list] = ROW_RULE.exec(rule) as RegExpExecArray;
  const column = columnNamed(columns, name, 'onlyRows');
  // The whole list counts too, for a value that holds a comma.
  const values = new Set([list, ...list.split(',')].map((value) => value.trim().toLowerCase()));
  return { column, keeps: (cells) => values.has(textOf(cells[column.index]).toLowerCase()) === (relation === '=') };
}
