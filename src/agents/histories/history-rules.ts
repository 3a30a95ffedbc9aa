// Tunes a named rule on the fitted periods of a file, and not on each item's fitted process.
import type { ItemHistory } from '../../data/fit/item-history.js';
import { policyFor } from '../../env/policy.js';
import { recorded } from '../../env/recorded.js';
import type { Rule, RuleParameters } from '../../env/rule.js';
import { settingPicker, type WindowOptions } from '../../env/setting-picker.js';
import { InputError } from '../../errors.js';
import { type Config, varyConfig } from '../../problems/inventory/config.js';
import { inventory } from '../../problems/inventory/index.js';
import type { Policy, PolicyLike } from '../../problems/inventory/observation.js';
import { rulePolicy } from '../tuning/rule-policy.js';
import { tune } from '../tuning/tune.js';
import { RecordedTrial } from './recorded-trial.js';

/** A policy, or what makes one from an item's first `periods`, which lie before its first order. */
export type ItemPolicy = PolicyLike | { forItem(config: Config, history: ItemHistory, periods: number): Policy };

export const policyForItem = (policy: ItemPolicy, config: Config, history: ItemHistory, periods: number): Policy =>
  'forItem' in Object(policy)
    ? (policy as Exclude<ItemPolicy, PolicyLike>).forItem(config, history, periods)
    : policyFor(policy as PolicyLike, config);

const SAMPLED_WINDOWS = 200;
const DRAWS = 4;

const withParameters = (rule: Rule, config: Config, parameters: RuleParameters): Policy => ({
  ...(rulePolicy(inventory, rule, config, parameters) as Policy),
  name: rule.name,
});

/** Levels in units suit one item only. They are tuned on its own periods, whose end also serves as the warm-up. */
function tunedOnItem(rule: Rule): ItemPolicy {
  function forItem(config: Config, history: ItemHistory, periods: number): Policy {
    const unknown = new Set(history.outOfStock);
    const sales = history.demand.slice(0, periods);
    const inStock = sales.filter((_, at) => !unknown.has(at));
    const known = inStock.length > 0 ? inStock : sales;
    const { leadTime } = config;
    const demand = Array.from({ length: leadTime + known.length }, (_, at) => known[at % known.length]);
    const episode = { warmUp: leadTime, periods: known.length, episodeEnd: 'truncate' } as const;
    const setting = varyConfig(config, { ...episode, startingStock: 0, startingPipeline: [] });
    const recording = { demand, outOfStock: new Set<number>(), pasts: new Float64Array(0), first: 0 };
    const picker = recorded(settingPicker(inventory, setting), { pastStride: 0, of: () => recording });
    return withParameters(rule, config, tune(rule, new RecordedTrial(picker, setting)));
  }
  return { forItem };
}

/** Weights on the forecast and MSE suit all items at once. They are tuned on windows, smoothed at the rate `alpha`. */
function tunedOnWindows(rule: Rule, base: Config, windows: WindowOptions, alpha: number, seed: number): ItemPolicy {
  const picker = settingPicker(inventory, varyConfig(base, { demand: { alpha } }), windows);
  const sample = Array.from({ length: SAMPLED_WINDOWS }, (_, episode) => picker.of(seed, 'training', episode));
  const busy = sample.sort((a, b) => a.demand.mean - b.demand.mean)[Math.floor(0.75 * SAMPLED_WINDOWS)];
  // Only under drift does the search move the weights of the forecast.
  const typical = varyConfig(busy, {
    demand: { ...(busy.demand.mean === 0 && { mean: 1, sd: 1 }), alpha: alpha || 0.1 },
  });
  // After a short past the forecast is poor, and a rule would learn to distrust it. So the latest of a few windows is used.
  const pastOf = (setting: Config): number => picker.recordings?.of(setting).first ?? 0;
  const of: typeof picker.of = (seed, purpose, episode) =>
    Array.from({ length: DRAWS }, (_, draw) => picker.of(seed, purpose, DRAWS * episode + draw)).reduce((one, other) =>
      pastOf(other) > pastOf(one) ? other : one,
    );
  const parameters = tune(rule, new RecordedTrial({ ...picker, of }, typical, seed));
  return (config) => withParameters(rule, config, parameters);
}

export function historyRule(rule: Rule, base: Config, windows: WindowOptions, alpha: number, seed: number): ItemPolicy {
  const reason = rule.whyNotTuned?.(base);
  if (reason) throw new InputError(reason);
  const drifting = varyConfig(base, { demand: { alpha: 0.1 } });
  const inUnits = rule.search(drifting, () => ({})).kind === 'whole';
  return inUnits ? tunedOnItem(rule) : tunedOnWindows(rule, base, windows, alpha, seed);
}
