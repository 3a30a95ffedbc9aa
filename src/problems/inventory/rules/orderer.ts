// What the rules of `inventory` share: an order that depends on the position and the demand state alone.
import { type Config, LARGEST_ORDER } from '../config.js';
import type { Policy } from '../observation.js';

/** A rule with its numbers filled in. `periodsLeft` is Infinity when it is hidden. */
export interface Orderer {
  order(position: number, forecast: number, mse: number, periodsLeft: number): number;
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

export const whyNotTuned = (name: string, { holdingCost }: Config): string | undefined =>
  holdingCost > 0
    ? undefined
    : `With a holding cost of 0 no stock level is high enough, so ${name} cannot be tuned. Raise \`holdingCost\`, or give the parameters.`;
