import { type Estimate, estimate } from '../estimate.js';

/**
 * Gaps in percent, averaged over settings that all weigh alike. Settings share their random streams, so the error of
 * the mean is taken episode by episode too: by the delta method, of each episode's share in the mean of the ratios.
 */
export class MeanGaps {
  private readonly sums = new Map<string, { count: number; gap: number; shares: Float64Array }>();

  /** One setting: a policy's cost in each episode, and the optimum's. */
  add(name: string, costs?: Float64Array, optimum?: Float64Array): void {
    const least = optimum ? estimate(optimum).mean : 0;
    if (!costs || !optimum || !(least > 0)) return;
    const ratio = estimate(costs).mean / least;
    const { count = 0, gap = 0, shares = new Float64Array(costs.length) } = this.sums.get(name) ?? {};
    for (let at = 0; at < costs.length; at++) shares[at] += (costs[at] - ratio * optimum[at]) / least;
    this.sums.set(name, { count: count + 1, gap: gap + ratio - 1, shares });
  }

  /** For what has a gap in all of at least two settings. */
  over(settings: number): { name: string; gap: Estimate }[] {
    return [...this.sums]
      .filter(([, { count }]) => count >= Math.max(2, settings))
      .map(([name, { count, gap, shares }]) => ({
        name,
        gap: { mean: (100 * gap) / count, se: (100 * estimate(shares).se) / count },
      }));
  }
}
