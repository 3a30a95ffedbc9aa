import type { LevelPolicy } from '../../agents/baselines/index.js';
import type { Fit } from '../../data/fit/result.js';
import { demandColumns, demandStateAt, startDemandState } from '../../dgp/demand-columns.js';
import { seasonLengthOf } from '../../dgp/demand-config.js';
import { policyFor } from '../../env/policy.js';
import { episodeLength } from '../../env/setting.js';
import { populationSchema } from '../../env/setting-picker.js';
import { show } from '../../errors.js';
import { type Config, type ConfigInput, resolveConfig } from '../../problems/inventory/config.js';
import { badOrder, isOrder } from '../../problems/inventory/engine.js';
import type { Policy, PolicyLike } from '../../problems/inventory/observation.js';
import { validate } from '../../validate.js';
import { forItem, ItemSettings, inTableOrder } from './item-setting.js';
import { assertPolicies, namesOf } from './policy-names.js';

/** A policy without a level, such as an agent, gives its order with nothing on hand or on order. */
function levelOf(policy: Policy & Partial<LevelPolicy>, config: Config): number {
  const columns = demandColumns(1, seasonLengthOf([config.demand]));
  startDemandState(columns, 0, config.demand);
  const periodsLeft = config.episodeEnd === 'truncate' ? null : episodeLength(config);
  const state = { ...demandStateAt(columns, 0), periodsLeft };
  // The optimum's level is -Infinity when no order can arrive in time.
  if (typeof policy.level === 'function') return Math.max(0, policy.level(state));
  const pipeline = new Array<number>(config.leadTime).fill(0);
  const order = policy.act({ ...state, inventoryPosition: 0, onHand: 0, backorders: 0, pipeline });
  if (!isOrder(order, config)) throw badOrder(`Policy ${show(policy.name)} ordered`, order, config);
  return order;
}

/** The fit, with each policy's order-up-to level for the period after each history. The config's `demand` is not used. */
export function withLevels(fit: Fit, configInput: ConfigInput, policies: readonly PolicyLike[]): Fit {
  validate(populationSchema, fit, 'the fit');
  assertPolicies(policies);
  const settings = new ItemSettings(resolveConfig(configInput), fit.items);
  const configs = fit.items.map((item) => settings.configOf(item));
  const items = [...fit.items];
  for (const index of inTableOrder(configs)) {
    forItem(items[index].id, () => {
      const bound = policies.map((policy) => policyFor(policy, configs[index]));
      const levels = namesOf(bound).map((name, at) => [name, levelOf(bound[at], configs[index])]);
      items[index] = { ...items[index], levels: Object.fromEntries(levels) };
    });
  }
  return { ...fit, items };
}
