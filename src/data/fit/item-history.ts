import { z } from 'zod';
import { isDemand } from '../../dgp/sources.js';
import { InputError, show } from '../../errors.js';
import { numberIn, such, validate, wholeIn } from '../../validate.js';

/** One item's demand, as `readHistories` gives it or as you write it. */
export interface ItemHistory {
  id: string;
  /** Whole numbers, oldest first. */
  demand: readonly number[];
  /** How many periods of the common calendar lie before `demand[0]`. Default 0. */
  start?: number;
  leadTime?: number;
  price?: number;
}

/** The largest mean and sd that a setting takes. */
const LARGEST_DEMAND = 1e9;

const itemSchema = z.object({
  id: z.string(),
  demand: such<number[]>('a list of at least one number', (demand) => Array.isArray(demand) && demand.length > 0),
  start: wholeIn(0, 1e9).optional(),
  leadTime: wholeIn(0, 1e9).optional(),
  price: numberIn(0, 1e15).optional(),
});

export function checkHistories(items: readonly ItemHistory[]): void {
  if (!Array.isArray(items) || items.length === 0) {
    throw new InputError(
      `The histories must be a list of at least one { id, demand }, such as the items of readHistories, not ${show(items)}.`,
    );
  }
  validate(z.object({ items: z.array(itemSchema) }), { items }, 'the histories');
  for (const { id, demand } of items as readonly ItemHistory[]) {
    const period = demand.findIndex((value) => !isDemand(value) || value > LARGEST_DEMAND);
    if (period < 0) continue;
    throw new InputError(
      `Period ${period + 1} of item ${show(id)} is ${show(demand[period])}, but demand must be a whole number from 0 ` +
        `to 1e9. ${demand[period] > LARGEST_DEMAND ? 'Count it in larger units.' : 'Mend it.'}`,
    );
  }
}

/** Periods from the calendar's first to the last that any item has. */
export function calendarLength(items: readonly ItemHistory[]): number {
  return items.reduce((last, { demand, start = 0 }) => Math.max(last, start + demand.length), 0);
}

/** How many of an item's periods lie within the calendar's first `periods`. */
export function periodsWithin({ demand, start = 0 }: ItemHistory, periods: number): number {
  return Math.max(0, Math.min(demand.length, periods - start));
}
