import { InputError, show } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { type Role, roleOf } from '../cells/headers.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import { wordsOf } from '../cells/vocabulary.js';
import { textOf } from '../source/table.js';
import { columnLetters, listed } from '../wording.js';
import type { Heading } from './heading.js';

export interface Column {
  index: number;
  header: string;
  /** The header, or the column's letters if it has none. */
  label: string;
  /** `index` is a running row number, as pandas and R write. */
  role: Role | 'index';
  /** The column's cell in each sampled row. */
  texts: string[];
  /** The sampled cells that have a value. */
  filled: string[];
  numeric: boolean;
}

export function columnsOf({ headers, body }: Heading): Column[] {
  const usedWidth = (cells: readonly unknown[]): number =>
    cells.findLastIndex((cell) => textOf(cell as string) !== '') + 1;
  const width = headers.length > 0 ? headers.length : Math.max(...body.map(({ cells }) => usedWidth(cells)));
  return Array.from({ length: width }, (_, index) => {
    const header = headers[index] ?? '';
    const texts = body.map(({ cells }) => textOf(cells[index]));
    const filled = texts.filter((text) => !isMissing(text));
    const some = filled.slice(0, 200);
    const counts =
      filled.length > 2 && /^[01]$/.test(some[0]) && some.every((text, at) => Number(text) === Number(some[0]) + at);
    const unnamed =
      header === '' ? headers.length > 0 && index === 0 : /^(unnamed: 0|index|row|#|x|\.\.\.1)$/i.test(header);
    const isIndex = unnamed && (counts || /^unnamed/i.test(header));
    const numeric = some.filter(isNumber).length > some.length / 2;
    return {
      index,
      header,
      label: header || columnLetters(index),
      role: isIndex ? 'index' : roleOf(header),
      texts,
      filled,
      numeric,
    };
  });
}

export const labelsOf = (columns: readonly Column[]): string[] => columns.map(({ label }) => label);

export function columnNamed(columns: Column[], name: string | number, option: string): Column {
  const text = String(name).trim();
  const loosely = (header: string): string => wordsOf(header).join('');
  const searches = [
    ({ header }: Column) => typeof name === 'string' && header === text,
    ({ header }: Column) => typeof name === 'string' && header !== '' && loosely(header) === loosely(text),
    ({ index }: Column) => columnLetters(index) === text || String(index + 1) === text,
  ];
  const found = searches.map((search) => columns.filter(search)).find(({ length }) => length > 0) ?? [];
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const letters = found.map(({ index }) => columnLetters(index)).join(' or ');
    throw new InputError(
      `\`${option}\` is ${show(name)}, which heads ${found.length} columns. Give its letter: ${letters}.`,
    );
  }
  throw new InputError(
    `\`${option}\` is ${show(name)}, but no column is called that. Choose from ${listed(labelsOf(columns), 12)}.`,
  );
}

/** The columns that the options name, and the `free` rest, which alone are open to detection. */
export interface GivenColumns {
  ids?: Column[];
  date?: Column;
  quantity?: Column;
  leadTime?: Column;
  price?: Column;
  free: Column[];
}

export function givenColumns(columns: Column[], options: ReadOptions): GivenColumns {
  const takenBy = new Map<Column, string>();
  const take = (name: string | number, option: string): Column => {
    const column = columnNamed(columns, name, option);
    if (takenBy.has(column)) {
      throw new InputError(
        `Column ${show(column.label)} is given for both \`${takenBy.get(column)}\` and \`${option}\`. Give it once.`,
      );
    }
    takenBy.set(column, option);
    return column;
  };
  const one = (option: 'dateColumn' | 'quantityColumn' | 'leadTimeColumn' | 'priceColumn'): Column | undefined =>
    options[option] === undefined ? undefined : take(options[option], option);
  return {
    ids: options.idColumns?.map((name) => take(name, 'idColumns')),
    date: one('dateColumn'),
    quantity: one('quantityColumn'),
    leadTime: one('leadTimeColumn'),
    price: one('priceColumn'),
    free: columns.filter((column) => !takenBy.has(column)),
  };
}
