import { z } from 'zod';
import { LARGEST_DEMAND } from '../../dgp/demand-config.js';
import { isDemand } from '../../dgp/sources.js';
import { InputError, show } from '../../errors.js';
import { numberIn, such, validate, wholeIn } from '../../validate.js';
import type { Revision } from '../history.js';

/** One item's demand, as `readHistories` gives it or as you write it. */
export interface ItemHistory {
  id: string;
  /** Whole numbers, oldest first. */
  demand: readonly number[];
  /** How many periods of the common calendar lie before `demand[0]`. Default 0. */
  start?: number;
  leadTime?: number;
  price?: number;
  /** The indices in `demand`, rising, of periods out of stock, whose demand is unknown. */
  outOfStock?: readonly number[];
  /** These three let a fit of the first periods undo what the reader learned from later ones. See `History`. */
  revisions?: { leadTime?: readonly Revision[]; price?: readonly Revision[] };
  blanks?: readonly number[];
  skipped?: readonly number[];
}

const revisionsOf = (value: z.ZodType<number>) => z.array(z.object({ period: wholeIn(0, 1e9), value })).optional();
const periodList = such<number[]>(
  'a rising list of whole numbers',
  (list) => Array.isArray(list) && list.every((period, at) => isDemand(period) && period > (list[at - 1] ?? -1)),
).optional();

const itemSchema = z.object({
  id: z.string(),
  demand: such<number[]>('a list of at least one number', (demand) => Array.isArray(demand) && demand.length > 0),
  start: wholeIn(0, 1e9).optional(),
  leadTime: wholeIn(0, 1e9).optional(),
  price: numberIn(0, 1e15).optional(),
  revisions: z.object({ leadTime: revisionsOf(wholeIn(0, 1e9)), price: revisionsOf(numberIn(0, 1e15)) }).optional(),
  outOfStock: periodList,
  blanks: periodList,
  skipped: periodList,
});

export function checkHistories(items: readonly ItemHistory[]): void {
  if (!Array.isArray(items) || items.length === 0) {
    throw new InputError(
      `The histories must be a list of at least one { id, demand }, such as the items of readHistories, not ${show(items)}.`,
    );
  }
  validate(z.object({ items: z.array(itemSchema) }), { items }, 'the histories');
  for (const { id, demand, outOfStock } of items as readonly ItemHistory[]) {
    if ((outOfStock?.at(-1) ?? 0) >= demand.length) {
      throw new InputError(
        `Item ${show(id)} has ${demand.length} periods, but its outOfStock holds ${outOfStock?.at(-1)}. Count them from 0.`,
      );
    }
    const period = demand.findIndex((value) => !isDemand(value) || value > LARGEST_DEMAND);
    if (period < 0) continue;
    throw new InputError(
      `Period ${period + 1} of item ${show(id)} is ${show(demand[period])}, but demand must be a whole number from 0 ` +
        `to 1e12. ${demand[period] > LARGEST_DEMAND ? 'Count it in larger units.' : 'Mend it.'}`,
    );
  }
}

/** Periods from the calendar's first to the last that any item has. */
export function calendarLength(items: readonly ItemHistory[]): number {
  return items.reduce(
    (last, { demand, start = 0, skipped = [] }) => Math.max(last, start + demand.length + skipped.length),
    0,
  );
}

/** How many of an item's periods lie within the calendar's first `periods`. */
export function periodsWithin({ demand, start = 0, skipped = [] }: ItemHistory, periods: number): number {
  const missing = skipped.filter((period) => start + period < periods).length;
  return Math.max(0, Math.min(demand.length, periods - start - missing));
}
