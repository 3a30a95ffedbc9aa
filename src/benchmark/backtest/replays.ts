// Splits each history into the part that is fitted and the part that is replayed.
import { type ItemHistory, periodsWithin } from '../../data/fit/item-history.js';
import type { FittedItem } from '../../data/fit/result.js';
import type { Config, ConfigInput } from '../../problems/inventory/config.js';
import type { ItemSettings } from './item-setting.js';

export interface Replay {
  item: FittedItem;
  /** Starts from the state after the fitted periods. */
  config: Config;
  price: number;
  /** What really happened from then on, warm-up included. */
  demand: readonly number[];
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
): { replays: Replay[]; tooShort: string[] } {
  const replays: Replay[] = [];
  const tooShort: string[] = [];
  const begun = histories.filter((history) => periodsWithin(history, fitPeriods) > 0);
  for (const [index, item] of fitted.entries()) {
    const warmUp = givenWarmUp ?? defaultWarmUp(settings.leadTimeOf(item), lostSales);
    const demand = begun[index].demand.slice(item.periods, item.periods + warmUp + mostPeriods);
    if (demand.length <= warmUp) tooShort.push(item.id);
    else {
      const config = settings.configOf(item, { warmUp, periods: demand.length - warmUp });
      replays.push({ item, config, price: settings.priceOf(item), demand });
    }
  }
  return { replays, tooShort };
}
