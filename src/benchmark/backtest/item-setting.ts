// From a fitted item to the setting in which it is played.

import { z } from 'zod';
import { medianPrice } from '../../data/fit/prices.js';
import type { FittedItem } from '../../data/fit/result.js';
import type { ItemStock } from '../../data/stock.js';
import { resolveDemand } from '../../dgp/demand-config.js';
import { itemDemand } from '../../env/setting-picker.js';
import { InputError, show } from '../../errors.js';
import { type Config, type ConfigInput, LARGEST_ORDER, varyConfig } from '../../problems/inventory/config.js';
import { wholeIn } from '../../validate.js';

/** What each item brings to the shared config. */
export class ItemSettings {
  readonly medianPrice: number | null;

  constructor(
    private readonly base: Config,
    items: readonly FittedItem[],
  ) {
    this.medianPrice = medianPrice(items);
  }

  leadTimeOf(item: FittedItem): number {
    return item.leadTime ?? this.base.leadTime;
  }

  priceOf(item: FittedItem): number {
    return this.medianPrice === null ? 1 : item.price || this.medianPrice;
  }

  /**
   * Its costs are in units of the item's price. Dividing the fixed cost gives the same decisions as multiplying the
   * other two, and keeps p / (p + h) the very same number for all items, so that they share tables.
   */
  configOf(item: FittedItem, changes: ConfigInput = {}): Config {
    const own = { leadTime: this.leadTimeOf(item), fixedCost: this.base.fixedCost / this.priceOf(item) };
    // Of the shared demand nothing else may show through, such as a season.
    const demand = resolveDemand({ liftVariance: this.base.demand.liftVariance });
    return forItem(item.id, () =>
      varyConfig({ ...this.base, demand }, { ...changes, ...own, demand: itemDemand(item) }),
    );
  }
}

export const stockSchema = z.array(
  z.object({
    id: z.string(),
    onHand: wholeIn(-LARGEST_ORDER, LARGEST_ORDER),
    onOrder: z.array(wholeIn(0, LARGEST_ORDER)),
  }),
);

/** An item's stock as the start of an episode. */
export function startOf({ id, onHand, onOrder }: ItemStock, leadTime: number, lostSales = false): ConfigInput {
  const lastArrival = onOrder.findLastIndex((units) => units > 0) + 1;
  if (lastArrival > leadTime) {
    throw new InputError(
      `Item ${show(id)} has an order that arrives in period ${lastArrival}, but with a lead time of ${leadTime} none can be on its way so long. Raise the lead time, or correct the \`stock\`.`,
    );
  }
  if (lostSales && onHand < 0)
    throw new InputError(
      `Item ${show(id)} has ${onHand} on hand, but lost sales leave no backorders. Correct the \`stock\`.`,
    );
  return { startingStock: onHand, startingPipeline: onOrder.slice(0, lastArrival) };
}

/** Runs `work`, and names the item in any InputError. */
export function forItem<Value>(id: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Item ${show(id)}: ${error.message}`) : error;
  }
}

/** The indices of `configs`, with those that share S2's and the optimum's tables together: the cache cannot hold all. */
export function inTableOrder(configs: readonly Config[]): number[] {
  return [...configs.keys()].sort(
    (a, b) => configs[a].demand.alpha - configs[b].demand.alpha || configs[a].leadTime - configs[b].leadTime,
  );
}
