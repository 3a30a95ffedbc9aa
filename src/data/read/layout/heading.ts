import { InputError, show } from '../../../errors.js';
import { roleOf } from '../cells/headers.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import { isFilled, type Row, textOf } from '../source/table.js';
import { isCalendar, periodColumns, stampOf } from './period-columns.js';
import { withPeriods, withYears, yearIn } from './stacked-headers.js';

export interface Heading {
  /** 0 when the table has no header. */
  row: number;
  /** The first row that may hold data. */
  firstRow: number;
  headers: string[];
  /** The columns that are periods, when the table is wide. */
  periods?: number[];
  /** The sampled rows of data. */
  body: Row[];
}

const SEARCHED_ROWS = 60;

const textsOf = ({ cells }: Row): string[] => cells.map((cell) => textOf(cell).replace(/\s+/g, ' '));
const filledIn = ({ cells }: Row): number => cells.filter(isFilled).length;
const hasNumber = ({ cells }: Row): boolean => cells.some(isNumber);

function headingAt(sample: Row[], at: number): Heading {
  const body = sample.slice(at + 1);
  const above = sample
    .slice(Math.max(0, at - 2), at)
    .map(textsOf)
    .reverse();
  const written = textsOf(sample[at]);
  const own = withPeriods(written, above[0] ?? []) ?? written;
  const periods = periodColumns(own, body);
  const headers = (periods && withYears(own, periods, above)) || own;
  return { row: sample[at].row, firstRow: sample[at].row + 1, headers, periods, body };
}

/** Whether a row of years or quarters only spans a row of shorter periods below it. */
function spansPeriods(texts: string[], periods: number[], [next, ...rest]: Row[]): boolean {
  const lower = textsOf(next);
  if (hasNumber(next) && !(yearIn(texts[periods[0]]) && roleOf(lower[0]) !== 'unknown')) return false;
  return (periodColumns(lower, rest)?.length ?? 0) >= periods.length;
}

/** How much a row looks like the header of the rows below it; 0 if it cannot be. */
function headerScore(sample: Row[], at: number, width: number): number {
  const texts = textsOf(sample[at]);
  const filled = texts.filter((text) => text !== '');
  const below = sample.slice(at + 1, at + 6);
  if (!below.some(hasNumber) || filled.every(isMissing)) return 0;
  const periods = periodColumns(texts, below);
  if (periods && spansPeriods(texts, periods, below)) return 0;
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
  return filled.length + 2 * named + (periods?.length ?? 0) + (hasNumber(below[0]) ? 0.5 : 0);
}

/** Finds the header below any titles. `given` is the row that the user named. */
export function findHeading(sample: Row[], given: number | undefined): Heading {
  if (given) {
    const at = sample.findIndex(({ row }) => row === given);
    if (at < 0)
      throw new InputError(`\`headerRow\` is ${given}, but that row is empty. Count rows from 1, empty ones included.`);
    return headingAt(sample, at);
  }
  const widths = sample
    .slice(0, 200)
    .filter(hasNumber)
    .map(filledIn)
    .sort((a, b) => a - b);
  if (widths.length === 0) {
    throw new InputError(
      sample.length === 1
        ? `The file has only one row (${show(textsOf(sample[0]).join())}) and no numbers. It needs rows of demand below its header.`
        : 'No cell holds a number, so there is no demand to read. If the file has some, set `delimiter` or `encoding`.',
    );
  }
  const width = widths[widths.length >> 1];
  const isData = (row: Row): boolean => hasNumber(row) && filledIn(row) >= width / 2;
  let best = { at: -1, score: 0 };
  let dataRows = 0;
  for (let at = 0; given !== 0 && at < Math.min(sample.length, SEARCHED_ROWS); at++) {
    const score = headerScore(sample, at, width);
    // Lines such as "Year, 2024" may stand above the header, but then it must be plainly one.
    const plain =
      dataRows === 0 ||
      textsOf(sample[at]).filter((text) => roleOf(text) !== 'unknown' || isCalendar(text)).length >= 2;
    if (plain && score > best.score) best = { at, score };
    if (score === 0 && isData(sample[at]) && (++dataRows > 8 || (best.at >= 0 && dataRows > 2))) break;
  }
  if (best.at >= 0) return headingAt(sample, best.at);
  const first = sample.findIndex(hasNumber);
  return { row: 0, firstRow: sample[first].row, headers: [], body: sample.slice(first) };
}
