// Splits each history into the part that is fitted and the part that is replayed.

import { asKnown } from '../../data/fit/as-known.js';
import { calendarLength, type ItemHistory, periodsWithin } from '../../data/fit/item-history.js';
import type { FittedItem } from '../../data/fit/result.js';
import { continued } from '../../data/fit/seasonal-item.js';
import { stateAfter } from '../../data/fit/states.js';
import type { ItemStock } from '../../data/stock.js';
import { hasSeasonOrTrend } from '../../dgp/demand-config.js';
import type { Config, ConfigInput } from '../../problems/inventory/config.js';
import { type ItemSettings, startOf } from './item-setting.js';

export interface Replay {
  item: FittedItem;
  /** The whole of it, and the index in its demand at which the replay begins. */
  history: ItemHistory;
  first: number;
  /** Starts from the state after the fitted periods, and runs to the calendar's end even if the item stops sooner. */
  config: Config;
  price: number;
  /** What really happened from then on, warm-up included. */
  demand: readonly number[];
  /** The indices in `demand` of periods out of stock, which hold the sales. */
  outOfStock: ReadonlySet<number>;
  /** The periods after the warm-up that were in stock. */
  scored: number;
}

/**
 * Histories are short, so the warm-up is as brief as a fair start allows. With backorders, stock has forgotten the
 * empty start as soon as the first order arrives. With lost sales it has not: that order arrives undiminished.
 */
export const defaultWarmUp = (leadTime: number, lostSales = false): number =>
  lostSales ? 2 * (leadTime + 1) : leadTime;

/**
 * All items are split at the same point of the calendar. Were each split at its own middle, the pooled alpha would
 * carry one item's future into another's past.
 */
export function replaysOf(
  histories: readonly ItemHistory[],
  fitted: readonly FittedItem[],
  fitPeriods: number,
  settings: ItemSettings,
  { warmUp: givenWarmUp, periods: mostPeriods = Infinity, lostSales }: ConfigInput,
  stock: ReadonlyMap<string, ItemStock>,
): { replays: Replay[]; tooShort: string[] } {
  const replays: Replay[] = [];
  const tooShort: string[] = [];
  const ahead = calendarLength(histories) - fitPeriods;
  const begun = histories.filter((history) => asKnown(history, fitPeriods).demand.length > 0);
  for (const [index, item] of fitted.entries()) {
    const leadTime = settings.leadTimeOf(item);
    const own = stock.get(item.id);
    // Real stock is no empty start, so only the periods that no order can reach are left out.
    const warmUp = givenWarmUp ?? defaultWarmUp(leadTime, lostSales && !own);
    const first = periodsWithin(begun[index], fitPeriods);
    const demand = begun[index].demand.slice(first, first + warmUp + mostPeriods);
    const outOfStock = new Set(
      begun[index].outOfStock?.map((at) => at - first).filter((at) => at >= 0 && at < demand.length),
    );
    const scored = demand.length - warmUp - [...outOfStock].filter((at) => at >= warmUp).length;
    if (scored <= 0) tooShort.push(item.id);
    else {
      const caughtUp = after(item, begun[index], first);
      const start = own && startOf(own, leadTime, lostSales);
      const config = settings.configOf(caughtUp, { ...start, warmUp, periods: Math.min(mostPeriods, ahead - warmUp) });
      replays.push({
        item,
        history: begun[index],
        first,
        config,
        price: settings.priceOf(item),
        demand,
        outOfStock,
        scored,
      });
    }
  }
  return { replays, tooShort };
}

/** The fit stops at an item's last value, and the forecast must still meet the blank periods up to the replay. */
function after(item: FittedItem, { demand, outOfStock = [] }: ItemHistory, first: number): FittedItem {
  const values = demand
    .slice(item.periods, first)
    .map((value, at) => (outOfStock.includes(item.periods + at) ? Number.NaN : value));
  if (hasSeasonOrTrend(item)) return continued(item, values);
  const blanks = values.filter((value) => !Number.isNaN(value));
  if (blanks.length === 0) return item;
  const { forecast, mse } = stateAfter(blanks, item.alpha, { forecast: item.mean, mse: item.sd ** 2 });
  return { ...item, mean: forecast, sd: Math.sqrt(mse) };
}
