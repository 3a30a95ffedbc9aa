// Exact optima for demand that does not drift.
import { drifts } from '../../../dgp/demand-config.js';
import { InputError } from '../../../errors.js';
import type { Config } from '../config.js';
import type { Policy } from '../observation.js';
import { ConstantOrderer } from '../rules/constant-rules.js';
import { ordering } from '../rules/orderer.js';
import { solveLostSales } from './lost-sales.js';
import { firstBound, whyTooLarge } from './lost-sales-size.js';
import { bestReorderLevels, positionRange } from './reorder-levels.js';

export interface StationaryOptimum extends Policy {
  /** The solver's cost per period in the long run. Missing when episodes terminate before that shows. */
  readonly longRunCost?: number;
  /** Under backorders, the (s, S) policy that it is. */
  readonly parameters?: { reorderPoint: number; level: number };
}

const LONGEST_LEAD_TIME = 4;
const MOST_POSITIONS = 30_000;

function whyNotUnderLostSales(config: Config): string | undefined {
  if (config.leadTime <= LONGEST_LEAD_TIME) return whyTooLarge(config, firstBound(config));
  return (
    'Under lost sales every order under way is part of the state, so the optimum is solved only for lead times up to ' +
    `${LONGEST_LEAD_TIME}, not ${config.leadTime}. Lower \`leadTime\`, or compare with capped-base-stock.`
  );
}

function whyNotUnderBackorders(config: Config): string | undefined {
  if (config.maxOrder !== null) return 'With a cap on orders no (s, S) policy need be optimal. Leave out `maxOrder`.';
  if (config.episodeEnd === 'terminate')
    return 'A constant (s, S) policy is optimal only in an ongoing problem. Set `episodeEnd` to truncate.';
  if (config.penaltyCost === 0) return 'With a penalty cost of 0 it is best never to order. Raise `penaltyCost`.';
  const { lowest, highest } = positionRange(config);
  if (highest - lowest <= MOST_POSITIONS) return undefined;
  return (
    `The optimal (s, S) policy would be sought among ${highest - lowest} positions, and the limit is ` +
    `${MOST_POSITIONS}. Count demand in larger units, or compare with the tuned rule s-S.`
  );
}

/** Why `stationaryOptimal` would refuse this setting, or undefined. It solves nothing. */
export function whyNoStationaryOptimum(config: Config): string | undefined {
  if (drifts(config.demand)) {
    const subject = config.lostSales ? 'Under lost sales the optimum' : 'The long-run optimum';
    const cause = config.demand.alpha > 0 ? '`demand.alpha`' : '`demand.beta`';
    const rule = config.fixedCost > 0 ? 'forecast-s-S' : 'forecast-capped-base-stock';
    return `${subject} is solved only for demand that does not drift. Set ${cause} to 0, or compare with ${rule}.`;
  }
  if (config.holdingCost === 0) return 'With a holding cost of 0 no stock level is high enough. Raise `holdingCost`.';
  return config.lostSales ? whyNotUnderLostSales(config) : whyNotUnderBackorders(config);
}

function lostSalesOptimum(config: Config): StationaryOptimum {
  const { states, tables, cost } = solveLostSales(config);
  // Above the solved positions no order is worth placing.
  const orderIn = (state: number, periodsLeft: number): number =>
    state < 0 || periodsLeft < 1 ? 0 : tables[Math.min(periodsLeft, tables.length) - 1][state];
  return {
    name: 'optimal',
    longRunCost: cost,
    act({ onHand, pipeline, periodsLeft }) {
      if (pipeline?.length === config.leadTime)
        return orderIn(states.indexOf(onHand, pipeline, 0), periodsLeft ?? Infinity);
      throw new InputError(
        `This optimum is for lead time ${config.leadTime}, but the pipeline has ${pipeline?.length ?? 0} orders. ` +
          'Make it from the setting in which it acts.',
      );
    },
    actBatch({ size, onHand, pipeline, pipelineStride, periodsLeft }, orders) {
      for (let lane = 0; lane < size; lane++)
        orders[lane] = orderIn(states.indexOf(onHand[lane], pipeline, lane * pipelineStride), periodsLeft[lane]);
    },
  };
}

function backorderOptimum(config: Config): StationaryOptimum {
  const { cost, ...parameters } = bestReorderLevels(config);
  const orderer = new ConstantOrderer(parameters.reorderPoint, parameters.level);
  // In the long run every unit demanded is bought, whatever the policy.
  const longRunCost = cost + (config.unitCost ?? 0) * config.demand.mean;
  return { name: 'optimal', ...ordering(config, orderer), longRunCost, parameters };
}

const solved = new WeakMap<Config, StationaryOptimum>();

/** The optimum at alpha = 0: under lost sales, or in the long run under backorders. Each config is solved once. */
export function stationaryOptimal(config: Config): StationaryOptimum {
  let optimum = solved.get(config);
  if (!optimum) {
    const reason = whyNoStationaryOptimum(config);
    if (reason) throw new InputError(reason);
    optimum = config.lostSales ? lostSalesOptimum(config) : backorderOptimum(config);
    solved.set(config, optimum);
  }
  return { ...optimum };
}
