// One item under periodic review, with a fixed lead time. A plain config is a setting of this problem.

import { seasonLengthOf } from '../../dgp/demand-config.js';
import type { Problem } from '../../env/problem.js';
import type { SettingPicker } from '../../env/setting-picker.js';
import { Orders } from '../../env/spaces.js';
import { CensoredEngine } from './censored-engine.js';
import {
  type Config,
  type ConfigInput,
  defaultWarmUp,
  inventoryFields,
  LARGEST_ORDER,
  longestLeadTime,
  resolveConfig,
  varyConfig,
} from './config.js';
import { display } from './display/index.js';
import { inventoryEncoding } from './encoding.js';
import { InventoryEngine } from './engine.js';
import { featureSpec } from './features.js';
import { pastEncoding, pastFeatureSpec } from './histories/past-encoding.js';
import { windowPicker } from './histories/windows.js';
import type { Observation } from './observation.js';
import { ObservationSpace } from './observation-space.js';
import { BASE_STOCK, CAPPED_BASE_STOCK, S_S } from './rules/constant-rules.js';
import {
  FORECAST_BASE_STOCK,
  FORECAST_CAPPED_BASE_STOCK,
  FORECAST_S_S,
  SOLD_OUT_BASE_STOCK,
} from './rules/forecast-rules.js';
import { start, step } from './step.js';
import { measures, structure } from './structure.js';
import { optimum, yardsticks } from './yardsticks.js';

const short = (value: number): number => Number(value.toPrecision(6));

export const inventory: Problem<Config> = {
  name: 'inventory',
  fields: inventoryFields,
  resolve: (input) => resolveConfig(input as ConfigInput),
  defaultWarmUp,
  describe: ({ leadTime, holdingCost, penaltyCost, fixedCost, unitCost, lostSales, censored, maxOrder }) => [
    `lead time ${leadTime}`,
    `holding cost ${short(holdingCost)}`,
    `penalty cost ${short(penaltyCost)}`,
    ...(fixedCost > 0 ? [`fixed cost ${short(fixedCost)}`] : []),
    ...(unitCost ? [`unit cost ${short(unitCost)}`] : []),
    ...(lostSales ? ['lost sales'] : []),
    ...(censored ? ['censored'] : []),
    ...(maxOrder === null ? [] : [`orders up to ${maxOrder}`]),
  ],
  display,

  start,
  step,
  limits: ({ maxOrder }) => ({ least: [0], most: [maxOrder ?? LARGEST_ORDER] }),
  engine: (configs) =>
    new (configs[0].censored ? CensoredEngine : InventoryEngine)(
      longestLeadTime(configs),
      seasonLengthOf(configs.map(({ demand }) => demand)),
    ),
  windows: (base, options) => windowPicker(base, options),
  observationSpace: (picker) => new ObservationSpace(picker),
  actionSpace: ({ base: { maxOrder, demand } }) =>
    new Orders(maxOrder ?? LARGEST_ORDER, Math.max(1, Math.ceil(2 * demand.mean + demand.sd))),

  featureSpec: (picker) => (picker.recordings ? pastFeatureSpec(picker) : featureSpec(picker)),
  encoding: (spec) => ('past' in spec.features ? pastEncoding(spec.features) : inventoryEncoding(spec)),
  measures,
  structure,
  settingShownBy(observation: Observation, assumed) {
    const leadTime = observation?.pipeline?.length ?? assumed.leadTime;
    const differs = leadTime !== assumed.leadTime && !observation.setting;
    return differs ? varyConfig(assumed, { leadTime, startingPipeline: [] }) : assumed;
  },

  yardsticks,
  optimum,
  rules: [
    BASE_STOCK,
    CAPPED_BASE_STOCK,
    S_S,
    FORECAST_BASE_STOCK,
    FORECAST_CAPPED_BASE_STOCK,
    FORECAST_S_S,
    SOLD_OUT_BASE_STOCK,
  ],
  // Each forecast rule holds its constant form as a special case.
  rivals: ({ fixedCost, lostSales, censored }) => [
    FORECAST_BASE_STOCK,
    ...(lostSales ? [FORECAST_CAPPED_BASE_STOCK] : []),
    ...(fixedCost > 0 ? [FORECAST_S_S] : []),
    ...(censored ? [SOLD_OUT_BASE_STOCK] : []),
  ],
};

/** The environments' `settings` member, which the types of 0.1.0 show. */
export function spanOf(picker: SettingPicker): SettingPicker<Config> & { readonly longestLeadTime: number } {
  const own = picker as SettingPicker<Config>;
  return { ...own, longestLeadTime: longestLeadTime(own.extremes) };
}
