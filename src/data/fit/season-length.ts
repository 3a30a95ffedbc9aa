import type { PeriodLength } from '../history.js';

/** A week for days, and otherwise a year. */
const CYCLES: Record<PeriodLength, number> = {
  day: 7,
  week: 52,
  fortnight: 26,
  'four-weeks': 13,
  month: 12,
  quarter: 4,
  year: 1,
};

/** The periods in a seasonal cycle. Without dates there is none, which is 1. */
export const usualSeasonLength = (periodLength?: PeriodLength): number => (periodLength ? CYCLES[periodLength] : 1);
