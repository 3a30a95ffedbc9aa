// The optimum under backorders with no fixed cost. With P = p / (p + h), one more unit at position y costs, in units
// of p + h, J_n(y | x) = F_L(y | x) - P + E[max(0, J_{n-1}(y - D | x'))]. The best level is the least y with J >= 0.
import { BackStep } from '../../../agents/baselines/lead-time/back-step.js';
import { crossing, wholeLevel } from '../../../agents/baselines/lead-time/curves.js';
import { sharedCdf, sharedTransitions } from '../../../agents/baselines/lead-time/lead-time-cdf.js';
import { negligibleForecast } from '../../../agents/baselines/lead-time/quantile.js';
import { recall, remember } from '../../../agents/baselines/lead-time/table-cache.js';
import { type Config, serviceTarget } from '../config.js';
import { finalCharge, Stages } from './stages.js';

function marginalCosts(
  alpha: number,
  beta: number,
  periods: number,
  target: number,
  charge: number,
  refine: number,
): Stages {
  const cdf = sharedCdf(alpha, beta, periods, refine);
  const own = cdf.values.map((probability) => probability - target);
  return new Stages({ ...cdf, values: own.map((cost) => cost + charge) }, () => {
    const step = new BackStep(sharedTransitions(alpha, beta, refine), cdf.width).aim(cdf.knots, cdf, true);
    return (later) => {
      const values = own.slice();
      step.addPositivePart(later, values);
      return values;
    };
  });
}

/** The best level for each state and each stage up to `stageCount`. */
export function bestLevels(
  config: Config,
  stageCount: number,
  refine: number,
): (forecast: number, mse: number, stage: number) => number {
  const { alpha, beta } = config.demand;
  const periods = config.leadTime + 1;
  const target = serviceTarget(config);
  const charge = finalCharge(config) / (config.holdingCost + config.penaltyCost);
  const key = `base-stock ${alpha} ${beta} ${periods} ${target} ${charge} ${refine}`;
  const stages = recall<Stages>(key) ?? marginalCosts(alpha, beta, periods, target, charge, refine);
  stages.at(stageCount);
  remember(key, stages, stages.bytes);
  const negligible = negligibleForecast(periods, target);
  return (forecast, mse, stage) =>
    forecast <= negligible ? 0 : wholeLevel(crossing(stages.at(stage), forecast, mse, -1e-12));
}
