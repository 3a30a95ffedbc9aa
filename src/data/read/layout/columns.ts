import { InputError, show } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { isTimeOfDay, namesThings, type Role, roleOf } from '../cells/headers.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import { normalised } from '../cells/text.js';
import { wordsOf } from '../cells/vocabulary.js';
import { filledColumns, textOf } from '../source/table.js';
import { columnLetters, listed } from '../wording.js';
import type { Heading } from './heading.js';
import { isCalendar } from './period-columns.js';

export interface Column {
  index: number;
  header: string;
  /** The header, or the column's letters if it has none. */
  label: string;
  /** What advice calls it: the header if that is plain and the only one, or else the letters. */
  name: string;
  /** `index` is a running row number, as pandas and R write. */
  role: Role | 'index';
  /** The column's cell in each sampled row. */
  texts: string[];
  /** The sampled cells that have a value. */
  filled: string[];
  numeric: boolean;
}

export function columnsOf({ headers, body }: Heading): Column[] {
  const used = new Set(body.flatMap(({ cells }) => filledColumns(cells)));
  const width = headers.length > 0 ? headers.length : [...used].reduce((most, index) => Math.max(most, index + 1), 0);
  const empty = body.map(() => '');
  const firstWith = new Map(headers.map((header, index) => [header, index] as const).reverse());
  const lastWith = new Map(headers.map((header, index) => [header, index]));
  return Array.from({ length: width }, (_, index) => {
    const header = headers[index] ?? '';
    const texts = used.has(index) ? body.map(({ cells }) => textOf(cells[index])) : empty;
    const filled = texts === empty ? [] : texts.filter((text) => !isMissing(text));
    const some = filled.slice(0, 200);
    const counts =
      filled.length > 2 && /^[01]$/.test(some[0]) && some.every((text, at) => Number(text) === Number(some[0]) + at);
    const unnamed =
      header === '' ? headers.length > 0 && index === 0 : /^(unnamed: 0|index|row|#|x|\.\.\.1)$/i.test(header);
    const isIndex = unnamed && (counts || /^unnamed/i.test(header));
    const numeric = some.filter(isNumber).length > some.length / 2;
    const role = isIndex ? 'index' : roleOf(header);
    const isClock =
      role === 'unknown' && !numeric && !namesThings(header) && some.filter(isTimeOfDay).length > 0.9 * some.length;
    const isPlain =
      /^\p{L}[\p{L}\p{M}\d ._()/-]{0,40}$/u.test(header) && firstWith.get(header) === lastWith.get(header);
    const letters = columnLetters(index);
    return {
      index,
      header,
      label: header || letters,
      name: isPlain ? header : firstWith.has(letters) ? String(index + 1) : letters,
      role: isClock ? 'clock' : role,
      texts,
      filled,
      numeric,
    };
  });
}

export const labelsOf = (columns: readonly Column[]): string[] => columns.map(({ label }) => label);

/** Whether a column of names has each only once, as a table with a row per item does. */
export const listsItems = ({ numeric, role, texts }: Column): boolean =>
  !numeric &&
  ['item', 'id', 'name', 'unknown'].includes(role) &&
  texts.length > 1 &&
  new Set(texts).size === texts.length &&
  !isCalendar(texts[0]);

export const namesOf = (columns: readonly Column[]): string[] => columns.map(({ name }) => name);

export function columnNamed(columns: Column[], name: string | number, option: string): Column {
  const text = normalised(String(name)).trim();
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

/** As `columnNamed`, and all columns of a range such as H:M. */
export function columnsNamed(columns: Column[], name: string | number, option: string): Column[] {
  const range = columns.some(({ header }) => header === name) ? null : /^([A-Z]{1,3}):([A-Z]{1,3})$/.exec(String(name));
  const [first, last] = (range?.slice(1) ?? []).map((end) =>
    columns.findIndex(({ index }) => columnLetters(index) === end),
  );
  return first >= 0 && last >= first ? columns.slice(first, last + 1) : [columnNamed(columns, name, option)];
}

/** The columns that the options name, and the `free` rest, which alone are open to detection. */
export interface GivenColumns {
  ids?: Column[];
  items?: Column[];
  quantities?: Column[];
  date?: Column;
  year?: Column;
  month?: Column;
  week?: Column;
  day?: Column;
  leadTime?: Column;
  price?: Column;
  inStock?: Column;
  ignored: Column[];
  free: Column[];
}

export function givenColumns(columns: Column[], options: ReadOptions): GivenColumns {
  const takenBy = new Map<Column, string>();
  const take = (
    option: keyof ReadOptions & `${string}Column${'' | 's'}`,
    lookUp = columnsNamed,
  ): Column[] | undefined => {
    const names = options[option];
    const found = names === undefined ? undefined : [names].flat().flatMap((name) => lookUp(columns, name, option));
    for (const column of found ?? []) {
      if (takenBy.has(column)) {
        throw new InputError(
          `Column ${show(column.label)} is given for both \`${takenBy.get(column)}\` and \`${option}\`. Give it once.`,
        );
      }
      takenBy.set(column, option);
    }
    return found;
  };
  const one = (option: keyof ReadOptions & `${string}Column`): Column | undefined =>
    take(option, (...wanted) => [columnNamed(...wanted)])?.[0];
  return {
    ids: take('idColumns'),
    items: take('itemColumns'),
    date: one('dateColumn'),
    year: one('yearColumn'),
    month: one('monthColumn'),
    week: one('weekColumn'),
    day: one('dayColumn'),
    quantities: take('quantityColumn'),
    leadTime: one('leadTimeColumn'),
    price: one('priceColumn'),
    inStock: one('inStockColumn'),
    ignored: take('ignoreColumns') ?? [],
    free: columns.filter((column) => !takenBy.has(column)),
  };
}
