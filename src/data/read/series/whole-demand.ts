import { InputError } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';

/** What the rules for gaps, returns and fractions did, over all items. */
export interface Tally {
  empty: number;
  clippedPeriods: number;
  fractions: number;
  netted: number;
  clipped: number;
  demand: number;
}

/** Sums of decimals such as 0.1 + 0.2 + 0.7 miss a whole number by far less than this. */
const NOISE = 1e-7;

/** Turns one item's sums into whole demand. `where` names a period for a message. */
export function wholeDemand(
  sums: Float64Array,
  { gaps, fractions }: ReadOptions,
  tally: Tally,
  where: (id: string, period: number) => string,
  id: string,
  start: number,
): number[] {
  const demand = new Array<number>(sums.length);
  let length = 0;
  let carried = 0;
  for (let at = 0; at < sums.length; at++) {
    let value = sums[at];
    if (Number.isNaN(value)) {
      if (gaps === 'error')
        throw new InputError(`${where(id, start + at)} has no value. Fill it, or set \`gaps\` to zero or skip.`);
      tally.empty++;
      if (gaps === 'skip') continue;
      value = 0;
    }
    tally.netted += value;
    if (value < -NOISE) tally.clippedPeriods++;
    value = Math.max(0, value);
    tally.clipped += value;
    let whole = Number.isInteger(value) ? value : Math.round(value);
    if (Math.abs(value - whole) > NOISE) {
      if (fractions === 'error') {
        throw new InputError(
          `${where(id, start + at)} has demand ${value}, which is not whole. Correct it, or set \`fractions\` to carry or round.`,
        );
      }
      tally.fractions++;
      // Only earlier remainders are carried, so later demand never changes a period.
      whole = Math.max(0, Math.round(value + carried + NOISE));
      if (fractions !== 'round') carried += value - whole;
    }
    tally.demand += whole;
    demand[length++] = whole;
  }
  if (length < demand.length) demand.length = length;
  return demand;
}
