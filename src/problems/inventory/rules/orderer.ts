// What the rules of `inventory` share: an order that depends on the position and the demand state alone.
import { columnsOfState, type DemandColumns, isSeasonal } from '../../../dgp/demand-columns.js';
import { hasSeasonOrTrend } from '../../../dgp/demand-config.js';
import { Outlook } from '../../../dgp/outlook.js';
import { type Config, LARGEST_ORDER } from '../config.js';
import type { Policy } from '../observation.js';

/** A rule with its numbers filled in. `periodsLeft` is Infinity when it is hidden. */
export interface Orderer {
  order(position: number, forecast: number, mse: number, periodsLeft: number, soldOut?: number): number;
}

export function ordering(config: Config, orderer: Orderer): Required<Pick<Policy, 'act' | 'actBatch'>> {
  const most = config.maxOrder ?? LARGEST_ORDER;
  return {
    act: ({ inventoryPosition, forecast, mse, periodsLeft }) =>
      Math.min(most, orderer.order(inventoryPosition, forecast, mse, periodsLeft ?? Infinity)),
    actBatch({ size, inventoryPosition, forecast, mse, periodsLeft }, orders) {
      for (let lane = 0; lane < size; lane++) {
        const order = orderer.order(inventoryPosition[lane], forecast[lane], mse[lane], periodsLeft[lane]);
        orders[lane] = Math.min(order, most);
      }
    },
  };
}

/** The same for an orderer that reads the forecast. Under season or trend it is given that of the whole lead time. */
export function orderingByForecast(config: Config, orderer: Orderer): ReturnType<typeof ordering> {
  const { demand, leadTime, maxOrder, censored } = config;
  if (!hasSeasonOrTrend(demand) && !censored) return ordering(config, orderer);
  const outlook = new Outlook();
  const order = (columns: DemandColumns, at: number, position: number, periodsLeft: number, soldOut = 0): number => {
    const ahead = isSeasonal(columns) ? outlook.read(columns, at, demand, leadTime + 1) : undefined;
    const forecast = ahead ? ahead.forecast : columns.forecast[at];
    const mse = ahead ? ahead.mse : columns.mse[at];
    return Math.min(maxOrder ?? LARGEST_ORDER, orderer.order(position, forecast, mse, periodsLeft, soldOut));
  };
  return {
    act: (seen) =>
      order(
        columnsOfState(seen, demand),
        0,
        seen.inventoryPosition,
        seen.periodsLeft ?? Infinity,
        Number(seen.soldOut ?? false),
      ),
    actBatch(batch, orders) {
      for (let lane = 0; lane < batch.size; lane++)
        orders[lane] = order(
          batch,
          lane,
          batch.inventoryPosition[lane],
          batch.periodsLeft[lane],
          batch.soldOut?.[lane],
        );
    },
  };
}

export const whyNotTuned = (name: string, { holdingCost }: Config): string | undefined =>
  holdingCost > 0
    ? undefined
    : `With a holding cost of 0 no stock level is high enough, so ${name} cannot be tuned. Raise \`holdingCost\`, or give the parameters.`;
