import { InputError } from '../../../errors.js';
import type { DateOrder, PeriodLength, ReadOptions } from '../../history.js';
import { Doubt } from '../doubt.js';
import { cellAt } from '../wording.js';
import { dayOfTriple, findDateOrder, type Triple } from './date-order.js';
import { dayOf, EXCEL_EPOCH, monthOf, weekStart } from './days.js';
import { countedThroughYears } from './fiscal-years.js';
import type { TimeLabels } from './labels.js';
import { daysIn, sortedDistinct, stepsOf } from './spacing.js';
import { parseStamp, type Stamp } from './stamp.js';

/** Where each label lies in time. */
export interface Moments {
  /** Days if `dated`, and otherwise counts of periods. */
  values: number[];
  dated: boolean;
  /** The length that the labels themselves state, as "Jan 2024" does. */
  unit?: PeriodLength;
  dateOrder?: DateOrder;
  /** How the labels were understood, where another reading is conceivable. */
  note?: string;
}

const isYear = (value: number): boolean => value >= 1900 && value <= 2100;
const serialDay = (value: number, { epoch }: TimeLabels): number | undefined =>
  value >= 20_000 && value < 80_000 ? value + epoch : undefined;
const compactDay = (value: number): number | undefined =>
  value >= 1e7 && value < 1e8 ? dayOf(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100) : undefined;

function notATime(labels: TimeLabels, at: number, needed: string): InputError {
  return new InputError(
    `Cell ${cellAt(labels.places[at])} must be ${needed}. Correct it, or choose another \`dateColumn\`.`,
  );
}

/** Plain numbers as dates, if most of them are dates of one sort. */
function numbersAsDates(values: number[], labels: TimeLabels): Moments | undefined {
  const yearPart = (read: (year: number, part: number) => number | undefined) => (value: number) =>
    isYear(Math.floor(value / 100)) ? read(Math.floor(value / 100), value % 100) : undefined;
  const weekly =
    labels.unit === 'week' || (labels.unit !== 'month' && values.filter((value) => value % 100 > 12).length > 1);
  const sorts: [(value: number) => number | undefined, PeriodLength, string][] = [
    [compactDay, 'day', 'dates as YYYYMMDD'],
    weekly
      ? [yearPart(weekStart), 'week', 'weeks as YYYYWW']
      : [yearPart((year, month) => dayOf(year, month, 1)), 'month', 'months as YYYYMM'],
    [
      (value) => serialDay(value, labels),
      'day',
      `Excel serial dates${labels.epoch === EXCEL_EPOCH ? '' : ', counted from 1904'}`,
    ],
    [
      (value) => (isYear(value) && (labels.unit ?? 'year') === 'year' ? dayOf(value, 1, 1) : undefined),
      'year',
      'years',
    ],
  ];
  // A count from 0 or 1 passes through the range of serial dates if it goes on long enough.
  if (values.includes(1) && values.includes(2)) return undefined;
  for (const [read, unit, sort] of sorts) {
    const days = values.map(read);
    if (days.filter((day) => day !== undefined).length <= values.length / 2) continue;
    if (days.includes(undefined)) throw notATime(labels, days.indexOf(undefined), `like the others, which are ${sort}`);
    return { values: days as number[], dated: true, unit, note: `The times are read as ${sort}.` };
  }
  return undefined;
}

/** Counts on through the new year in Nov, Dec, Jan or W51, W52, W1. Undefined if the labels are not in such a run. */
function unwound(values: number[], yearEnds: number[]): number[] | undefined {
  const follows = (a: number, b: number): boolean => b === a + 1 || (b === 1 && yearEnds.includes(a));
  if (values.every((value, at) => at === 0 || follows(values[at - 1], value))) return values.map((_, at) => at);
  if (values.every((value, at) => at === 0 || follows(value, values[at - 1]))) return values.map((_, at) => -at);
  return undefined;
}

function counts(stamps: Exclude<Stamp, { kind: 'triple' }>[], labels: TimeLabels, options: ReadOptions): Moments {
  const values = stamps.map(({ value }) => value);
  const unsure = stamps.findIndex((stamp) => stamp.kind === 'counter' && stamp.unsure);
  if (unsure >= 0 && !options.timeOrder) {
    throw new Doubt(`Cell ${cellAt(labels.places[unsure])} may count forward or back in time.`, [
      { timeOrder: 'oldest-first' },
      { timeOrder: 'newest-first' },
    ]);
  }
  const inYears = stamps.flatMap((stamp) =>
    stamp.kind === 'counter' && stamp.year ? [{ ...stamp, year: stamp.year }] : [],
  );
  if (inYears.length === stamps.length) {
    return { values: countedThroughYears(inYears), dated: false, note: 'Periods are counted on from year to year.' };
  }
  const named = stamps[0].kind === 'month';
  const unit = named ? 'month' : (stamps.find((stamp) => stamp.kind === 'counter')?.unit ?? labels.unit);
  const run = named || labels.across ? unwound(values, named ? [12] : [4, 12, 13, 52, 53]) : undefined;
  const sorted = sortedDistinct(values);
  const yearEnds = unit === 'week' ? [52, 53] : unit === 'month' ? [12] : [];
  const last = sorted[sorted.length - 1];
  if (!run && sorted[0] === 1 && yearEnds.includes(last) && stepsOf(sorted).some((step) => step > last / 3)) {
    throw new InputError(
      `Cell ${cellAt(labels.places[values.indexOf(1)])} has no year, so it may come before or after the ${unit}s at the year's end. Add a Year column, or write full dates.`,
    );
  }
  return { values: run ?? values, dated: false, unit };
}

/** "Jan 05" is taken for January 2005; a row of days without a year shows as one month over many years. */
function refuseDaysWithoutYear(stamps: Stamp[], days: number[], labels: TimeLabels): void {
  const short = stamps.findIndex((stamp) => stamp.kind === 'date' && stamp.shortYear);
  const months = sortedDistinct(days.map(monthOf));
  if (short < 0 || months.length < 2 || months[months.length - 1] - months[0] < 4 * months.length) return;
  throw new InputError(
    `Cell ${cellAt(labels.places[short])} may be a day without a year or a month with one. Write the years in four digits.`,
  );
}

export function momentsOf(labels: TimeLabels, options: ReadOptions): Moments {
  const stamps = labels.places.map(({ text }, at): Stamp => {
    // In a column of weeks, 2024-05 is the fifth week and not May.
    const stamp = parseStamp(labels.unit === 'week' ? text.replace(/^(\d{4})[-/.](\d\d?)$/, '$1-W$2') : text);
    if (!stamp) throw notATime(labels, at, 'a date such as 2024-01-31 or the number of a period');
    return stamp;
  });
  const triples = stamps.flatMap((stamp, at): Triple[] =>
    stamp.kind === 'triple' ? [{ ...stamp, place: labels.places[at] }] : [],
  );
  if (triples.length === 0 && !stamps.some(({ kind }) => kind === 'date')) {
    const plain = stamps as Exclude<Stamp, { kind: 'triple' }>[];
    const odd = plain.findIndex(({ kind }) => (kind === 'month') !== (plain[0].kind === 'month'));
    if (odd >= 0) throw notATime(labels, odd, `written like cell ${cellAt(labels.places[0])}`);
    const asDates =
      plain.every(({ kind }) => kind === 'number') &&
      numbersAsDates(
        plain.map(({ value }) => value),
        labels,
      );
    return asDates || counts(plain, labels, options);
  }
  // 2024-13 shows that 2024-01 is a week too.
  if (
    labels.places.every(({ text }) => /^\d{4}[-/]\d\d?$/.test(text)) &&
    stamps.filter(({ kind }) => kind === 'number').length > 1
  ) {
    const weeks = numbersAsDates(
      labels.places.map(({ text }) => Number(text.slice(0, 4)) * 100 + Number(text.slice(5))),
      labels,
    );
    if (weeks) return weeks;
  }

  const dateOrder = triples.length > 0 ? findDateOrder(triples, options.dateOrder) : undefined;
  const values = stamps.map((stamp, at) => {
    if (stamp.kind === 'date') return stamp.value;
    if (stamp.kind === 'triple') return dayOfTriple(stamp.parts, dateOrder as DateOrder) as number;
    const day = stamp.kind === 'number' ? (serialDay(stamp.value, labels) ?? compactDay(stamp.value)) : undefined;
    if (day === undefined) throw notATime(labels, at, 'a date, as the other times are');
    return day;
  });
  refuseDaysWithoutYear(stamps, values, labels);
  const units = new Set(stamps.map((stamp) => (stamp.kind === 'date' ? stamp.unit : 'day')));
  const unit = [...units].sort((a, b) => daysIn[a] - daysIn[b])[0];
  return { values, dated: true, unit, dateOrder, note: dateOrder && `Dates are read ${dateOrder}.` };
}
