import type { PeriodLength } from '../../history.js';
import { unitIn } from '../cells/headers.js';
import { vocabulary, wordsOf } from '../cells/vocabulary.js';
import { dayOf, fullYear, isoDate, weekStart } from './days.js';
import { monthNamed } from './month-names.js';

/** What one label says about time. All but a `date` need the file's other labels to be understood. */
export type Stamp =
  | { kind: 'date'; value: number; unit: PeriodLength; shortYear?: boolean }
  /** 01/02/2024 */
  | { kind: 'triple'; parts: [number, number, number]; dotted: boolean }
  /** A count, a year, an Excel serial date, 202401 or 20240131. */
  | { kind: 'number'; value: number }
  /** d_1, "Week 3" or "last -2". M-1 is `unsure`: the first month, or one month ago. 2024 P3 has a `year`. */
  | { kind: 'counter'; value: number; unit?: PeriodLength; unsure?: boolean; year?: number }
  /** A month's name without a year. */
  | { kind: 'month'; value: number };

const CLOCK =
  /(?:,?\s+|T|(?<=[a-z]\d{4}):)\d{1,2}[:h]\d\d(?:[:.,\d]*)\s*(?:[ap]\.?m\.?)?\s*(?:Z|[A-Z]{3,4})?\s*(?:[-+]\d\d:?(?:\d\d)?)?$/i;

/** The label without its time of day, so that a log has as many labels as days. */
export function withoutClock(text: string): string {
  if (text.length > 80) return text;
  if (text.includes(':')) return text[4] === '-' && text[13] === ':' ? text.slice(0, 10) : text.replace(CLOCK, '');
  // Oracle writes 15-JAN-24 10.30.00.000000 AM.
  if (text.length > 17)
    return text.replace(/(?<=\d) \d\d\.\d\d\.\d\d([.,]\d+)?( [AP]M)?$/, '').replace(/^(\d{5})[.,]\d+$/, '$1');
  if (text.length < 3 || text[4] === '-') return text;
  if (/^1\d{9}(\d{3})?$/.test(text)) return isoDate(Math.floor(Number(text.slice(0, 10)) / 86_400));
  return /^(\d{5})[.,]\d+$/.exec(text)?.[1] ?? text.replace(/^(\d+)\.0$/, '$1');
}

function date(value: number | undefined, unit: PeriodLength, shortYear?: boolean): Stamp | undefined {
  return value === undefined ? undefined : { kind: 'date', value, unit, shortYear };
}

const isDigits = (word: string): boolean => word.charCodeAt(0) <= 57;

function inDigits(text: string, words: string[]): Stamp | undefined {
  if (!/^\d+([-/.\s_年月]+\d+){1,2}[.日月]?$/.test(text)) return undefined;
  const [a, b, c] = words.map(Number);
  const shape = words.map(({ length }) => (length === 4 ? 'Y' : length <= 2 ? 'n' : '?')).join('');
  if (shape === 'Ynn') return date(dayOf(a, b, c), 'day');
  if (shape === 'Yn') return date(dayOf(a, b, 1), 'month') ?? { kind: 'number', value: a * 100 + b };
  if (shape === 'nY') return date(dayOf(b, a, 1), 'month');
  if (shape === 'nnY' || shape === 'nnn') return { kind: 'triple', parts: [a, b, c], dotted: text.includes('.') };
  if (shape === 'nn' && text.includes('/') && words[1].length === 2)
    return date(dayOf(fullYear(b), a, 1), 'month', true);
  return undefined;
}

function withMonthName(month: number, digits: string[]): Stamp | undefined {
  const [a, b] = digits.map(Number);
  if (digits.length === 0) return { kind: 'month', value: month };
  if (digits.length > 2 || digits.some(({ length }) => length === 3 || length > 4)) return undefined;
  if (digits.length === 1) return date(dayOf(fullYear(a), month, 1), 'month', a < 100);
  return date(a > 31 ? dayOf(fullYear(a), month, b) : dayOf(fullYear(b), month, a), 'day');
}

/** 2024-W05, Q1 2024, 2024M01 and 1Q24. */
function partOfYear(words: string[], name: string, digits: string[]): Stamp | undefined {
  const long = digits.findIndex(({ length }) => length === 4);
  const partAt = long >= 0 ? 1 - long : words[0] === digits[0] && digits[0].length === 2 ? 1 : 0;
  const [part, year] = [Number(digits[partAt]), fullYear(Number(digits[1 - partAt]))];
  const unit = unitIn(name);
  if (name === 'p' || vocabulary.period.has(name))
    return year < 3000 ? { kind: 'counter', value: part, year } : undefined;
  if (unit === 'week') return date(weekStart(year, part), unit);
  if (unit === 'month') return date(dayOf(year, part, 1), unit);
  return unit === 'quarter' ? date(dayOf(year, 3 * part - 2, 1), unit) : undefined;
}

const PRESENT = /^(latest|last|current|now|today)$/;

function counter(text: string, names: string[], count: number): Stamp | undefined {
  const unit = unitIn(names.join(' '));
  const isBack = (word: string): boolean => PRESENT.test(word) || /^(ago|lag|minus|prev|previous)$/.test(word);
  const rest = names.filter((word) => !isBack(word));
  if (rest.length > 1 || (rest.length === 1 && !unit && !vocabulary.period.has(rest[0]) && !/^[pxvf]$/.test(rest[0]))) {
    return undefined;
  }
  const minus = /[-−]\s*\d/.test(text);
  if (names.some(isBack) || (minus && (names[0] === 't' || /\s[-−]\d/.test(text)))) {
    return { kind: 'counter', value: 0 - count, unit };
  }
  // Alone, "Q1" or "M1" may as well be a quantity or a machine, so only d and w imply a length.
  return {
    kind: 'counter',
    value: count,
    unit: /^[mq]$/.test(names[0]) ? undefined : unit,
    unsure: minus && names[0].length === 1,
  };
}

const FILLER =
  /^(mon|tue|wed|thu|fri|sat|sun|(mon|tues|wednes|thurs|fri|satur|sun)day|st|nd|rd|th|of|de|fy|sum|actuals?)$/;

/** Undefined for a text that is not a time. The time of day must be off already. */
export function parseStamp(text: string): Stamp | undefined {
  if (/^-?\d{1,9}$/.test(text)) return { kind: 'number', value: Number(text) };
  if (text.length > 60) return undefined;
  // A wide table's headers may say what they count: "Qty Jan 2024", sales_1.
  const isQuantity = (word: string): boolean => vocabulary.quantity.slice(0, 3).some((names) => names.has(word));
  const all = wordsOf(text.replace(/[年月日]/g, ' '));
  const words = all.filter((word) => !FILLER.test(word) && !isQuantity(word));
  const digits = words.filter(isDigits);
  const names = words.filter((word) => !isDigits(word));
  const month = names.length === 1 ? monthNamed(names[0]) : undefined;
  if (month !== undefined) return withMonthName(month, digits);
  // R puts an X before a header that starts with a digit, and planners put "w/c" before a week's date.
  const prefixed = /^(x|w[ce]|w [ce]|week( (ending|commencing|starting|beginning))?)$/.test(names.join(' '));
  if (
    (names.length === 0 && digits.length > 1) ||
    (prefixed && (digits.length === 3 || (names[0] === 'x' && digits.length === 2)))
  ) {
    return inDigits(all.length === digits.length ? text : text.replace(/^\D+|\D+$/g, ''), digits);
  }
  if (names.length === 1 && digits.length === 2) return partOfYear(words, names[0], digits);
  if (digits.length === 0)
    return names.length === 1 && PRESENT.test(names[0]) ? { kind: 'counter', value: 0 } : undefined;
  if (digits.length > 1 || digits[0].length > 9) return undefined;
  if (names.length > 0) return counter(text, names, Number(digits[0]));
  return all.length > 1 ? { kind: 'counter', value: Number(digits[0]) } : undefined;
}
