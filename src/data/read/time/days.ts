// Dates are whole days since 1970-01-01 in UTC, so the machine's time zone never shifts one.

const DAY = 86_400_000;

/** The day of Excel's serial number 0, as it stands for dates from March 1900 on. */
export const EXCEL_EPOCH = -25_569;

/** Undefined for a date that the calendar lacks. Months count from 1. */
export function dayOf(year: number, month: number, day: number): number | undefined {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / DAY : undefined;
}

export const isoDate = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);

export function isoDay(text: unknown): number | undefined {
  const match = typeof text === 'string' ? /^(\d{4})-(\d\d)-(\d\d)$/.exec(text) : null;
  return match ? dayOf(Number(match[1]), Number(match[2]), Number(match[3])) : undefined;
}

/** Months since January of the year 0. */
export function monthOf(day: number): number {
  const date = new Date(day * DAY);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

export const firstDayOf = (month: number): number => dayOf(Math.floor(month / 12), (month % 12) + 1, 1) as number;

export const mondayOf = (day: number): number => day - ((((day + 3) % 7) + 7) % 7);

/** The Monday of an ISO week. Week 1 is the one that holds 4 January. */
export function weekStart(year: number, week: number): number | undefined {
  return week > 53 ? undefined : mondayOf(dayOf(year, 1, 4) as number) + 7 * (week - 1);
}

/** Two-digit years are 1969 to 2068, as in POSIX. */
export const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 69 ? 2000 : 1900));
