import { InputError, show } from '../../../errors.js';
import { roleOf } from '../cells/headers.js';
import { isMissing, isNumber, truthOf } from '../cells/numbers.js';
import { filledColumns, type Row, type Table, textOf } from '../source/table.js';
import { listed } from '../wording.js';
import { isCalendar, periodColumns, stampOf } from './period-columns.js';
import { withLabels, withPeriods, withYears, yearIn } from './stacked-headers.js';

export interface Heading {
  /** 0 when the table has no header. */
  row: number;
  /** That row, and any other that gave a column its header. */
  rows: number[];
  /** The first row that may hold data. */
  firstRow: number;
  headers: string[];
  /** The columns that are periods, when the table is wide. */
  periods?: number[];
  /** The row above the header, where it is the upper half of it. */
  upper?: string[];
  /** The sampled rows of data. */
  body: Row[];
}

const SEARCHED_ROWS = 60;

const textsOf = ({ cells }: Row): string[] => Array.from(cells, (cell) => textOf(cell).replace(/\s+/g, ' '));
const filledIn = ({ cells }: Row): number => filledColumns(cells).length;
const hasNumber = ({ cells }: Row): boolean => cells.some(isNumber);
const hasDate = ({ cells }: Row): boolean => cells.some((cell) => isCalendar(textOf(cell)));

/** A row of words right under the header, some of them where it has none, is its lower half. */
function isLowerHalf(header: Row, row: Row | undefined): boolean {
  if (row?.row !== header.row + 1 || hasNumber(row) || hasDate(row)) return false;
  const [upper, lower] = [textsOf(header), textsOf(row)];
  const words = lower.flatMap((text, at) => (/\p{L}/u.test(text) && !isMissing(text) ? [at] : []));
  return words.some((at) => !upper[at] && roleOf(lower[at]) !== 'unknown');
}

function headingAt(sample: Row[], at: number): Heading {
  const hasLower = isLowerHalf(sample[at], sample[at + 1]);
  const body = sample.slice(at + (hasLower ? 2 : 1));
  const above = sample
    .slice(Math.max(0, at - 2), at)
    .map(textsOf)
    .reverse();
  const written = textsOf(sample[at]);
  const own = withPeriods(written, above[0] ?? []) ?? written;
  const periods = periodColumns(own, body);
  const dated = (periods && withYears(own, periods, above)) || own;
  const { row } = sample[at];
  const hasUpper = sample[at - 1]?.row === row - 1 && filledIn(sample[at - 1]) > 1;
  const upper = hasUpper ? above[0] : undefined;
  const headers = hasLower
    ? withLabels(dated, textsOf(sample[at + 1]), periods, 'upper')
    : withLabels(upper ?? [], dated, periods, 'lower');
  const rows = hasLower
    ? [row, row + 1]
    : headers.some((text, column) => text !== (dated[column] ?? ''))
      ? [row - 1, row]
      : [row];
  return { row, rows, firstRow: row + (hasLower ? 2 : 1), headers, periods, upper, body };
}

/** Whether a row of years or quarters only spans a row of shorter periods below it. */
function spansPeriods(texts: string[], periods: number[], [next, ...rest]: Row[]): boolean {
  const lower = textsOf(next);
  if (hasNumber(next) && !(yearIn(texts[periods[0]]) && roleOf(lower[0]) !== 'unknown')) return false;
  return (periodColumns(lower, rest)?.length ?? 0) >= periods.length;
}

/** How much a row looks like the header of the rows below it; 0 if it cannot be. */
function headerScore(sample: Row[], at: number, width: number, hasValue: (row: Row) => boolean): number {
  const texts = textsOf(sample[at]);
  const filled = texts.filter((text) => text !== '');
  const below = sample.slice(at + 1, at + 6);
  if (!below.some(hasValue) || filled.every(isMissing)) return 0;
  const periods = periodColumns(texts, below);
  if (periods && spansPeriods(texts, periods, below)) return 0;
  // Labels with one word such as Demand over all periods are the upper half of the header.
  const lower = periods ? undefined : periodColumns(textsOf(below[0]), below.slice(1));
  if (
    lower &&
    lower.filter((column) => !texts[column] || texts[column] === texts[lower[0]]).length > Math.max(1, lower.length / 2)
  )
    return 0;
  const named = filled.slice(0, 40).filter((text) => roleOf(text) !== 'unknown').length;
  const firstBelow = textOf(below[0].cells[0]);
  // Items named by numbers may head columns, beside a column of dates.
  const headsTimes = (text: string, column: number): boolean =>
    roleOf(text) === 'time' && below.some(({ cells }) => stampOf(textOf(cells[column])));
  const overTimes = (texts[0] === '' && isCalendar(firstBelow)) || (!periods && texts.some(headsTimes));
  if (!periods && !overTimes && filled.some((text) => isNumber(text) || isCalendar(text))) return 0;
  // A title fills one cell of many, though a header may leave the cell over an index empty.
  if (filled.length < width / 2 && !periods) return 0;
  if (filled.length === 1 && width > 1 && texts[0] !== '') return 0;
  // A pivot table's filters stand above it, apart from its header.
  const header = below.find(({ row }, next) => row > sample[at].row + next + 1);
  const isApart = header && !below.slice(0, below.indexOf(header) + 1).some(hasValue) && !hasDate(header);
  if (isApart && filled.length === 2 && filledIn(header) >= Math.max(2, width)) return 0;
  return filled.length + 2 * named + (periods?.length ?? 0) + (hasNumber(below[0]) ? 0.5 : 0);
}

/** For a table that has no demand. */
export function refuseTruths(texts: string[]): void {
  const truths = texts.filter((text) => truthOf(text) !== undefined);
  if (truths.length > 1) {
    throw new InputError(
      `The cells are ${listed([...new Set(truths)], 2).replace(', ', ' and ')}, not demand. If they say when items were in stock, give the file of sales, and this one beside it as \`inStock\`.`,
    );
  }
}

function refuseWithoutNumbers(sample: Row[]): never {
  refuseTruths(sample.slice(1, 20).flatMap(textsOf));
  throw new InputError(
    sample.length === 1
      ? `The file has only one row (${show(textsOf(sample[0]).join())}) and no numbers. It needs rows of demand below its header.`
      : 'No cell holds a number, so there is no demand to read. If the file has some, set `delimiter` or `encoding`.',
  );
}

/** Finds the header below any titles, unless the user has `stated` its row. */
export function findHeading({ sample, headerRow }: Table, stated: number | undefined): Heading {
  const given = stated ?? headerRow;
  if (given) {
    const at = sample.findIndex(({ row }) => row === given);
    if (at < 0)
      throw new InputError(`\`headerRow\` is ${given}, but that row is empty. Count rows from 1, empty ones included.`);
    return headingAt(sample, at);
  }
  const start = sample.slice(0, 200);
  // A log in which each row is one unit may have no number at all.
  const isLog = start.filter(hasDate).length > Math.max(1, 2 * start.filter(hasNumber).length);
  const hasValue = isLog ? (row: Row): boolean => hasNumber(row) || hasDate(row) : hasNumber;
  const widths = start
    .filter(hasValue)
    .map(filledIn)
    .sort((a, b) => a - b);
  if (widths.length === 0) refuseWithoutNumbers(sample);
  const width = widths[widths.length >> 1];
  const isData = (row: Row): boolean => hasValue(row) && filledIn(row) >= width / 2;
  let best = { at: -1, score: 0 };
  let dataRows = 0;
  for (let at = 0; given !== 0 && at < Math.min(sample.length, SEARCHED_ROWS); at++) {
    const score = headerScore(sample, at, width, hasValue);
    // Lines such as "Year, 2024" may stand above the header, but then it must be plainly one.
    const plain =
      dataRows === 0 ||
      textsOf(sample[at]).filter((text) => roleOf(text) !== 'unknown' || isCalendar(text)).length >= 2;
    if (plain && score > best.score) best = { at, score };
    if (score === 0 && isData(sample[at]) && (++dataRows > 8 || (best.at >= 0 && dataRows > 2))) break;
  }
  if (best.at >= 0) return headingAt(sample, best.at);
  const first = sample.findIndex(hasValue);
  return { row: 0, rows: [], firstRow: sample[first].row, headers: [], body: sample.slice(first) };
}
