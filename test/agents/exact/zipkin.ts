import { fitTwoMoments } from '../../../src/index.js';
import { oneItem } from './problems.js';

/** A row of lost_sales.csv. No optimal position passes the best level under backorders (Morton, 1969). */
export function zipkinSetting({ demand, penalty_cost: penaltyCost, lead_time: leadTime }) {
  const variance = demand === 'poisson' ? 5 : 30;
  const cover = fitTwoMoments(5 * (leadTime + 1), variance * (leadTime + 1));
  const highest = cover.quantile(penaltyCost / (penaltyCost + 1));
  return oneItem({ demand: { mean: 5, sd: Math.sqrt(variance) }, leadTime, penaltyCost, highest });
}
