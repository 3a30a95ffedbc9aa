// The recursion of base-stock.ts under fixed indices. In terms of a period's own mean and variance, the process is the
// plain one followed by a scaling, so the same grid serves, with a step of its own for each phase of the cycle.
import { BackStep } from '../../../agents/baselines/lead-time/back-step.js';
import { type Curves, crossing, wholeLevel } from '../../../agents/baselines/lead-time/curves.js';
import { demandKnots } from '../../../agents/baselines/lead-time/knots.js';
import { onePeriod, onePeriodMore } from '../../../agents/baselines/lead-time/lead-time-cdf.js';
import { negligibleForecast } from '../../../agents/baselines/lead-time/quantile.js';
import { driftGrid } from '../../../agents/baselines/lead-time/state-grid.js';
import { recall, remember } from '../../../agents/baselines/lead-time/table-cache.js';
import { transitionsOn } from '../../../agents/baselines/lead-time/transitions.js';
import { columnsOfState } from '../../../dgp/demand-columns.js';
import { Outlook } from '../../../dgp/outlook.js';
import { episodeLength } from '../../../env/setting.js';
import { type Config, serviceTarget } from '../config.js';
import { finalCharge } from './stages.js';

/** Each phase holds a step of some 40 MB, and each period a table of 1 MB. */
const [MOST_PHASES, LONGEST_EPISODE] = [13, 250];
/** One for each phase and each period of the lead time, at about 0.07 s each. */
const MOST_CDF_STEPS = 300;

export function whyNotByPhase(config: Config): string | undefined {
  const { demand, leadTime } = config;
  const phases = demand.season?.length ?? 1;
  if (phases <= MOST_PHASES && episodeLength(config) <= LONGEST_EPISODE && phases * leadTime <= MOST_CDF_STEPS)
    return undefined;
  return (
    `Under drift the optimum is solved for a \`demand.season\` of up to ${MOST_PHASES} periods, episodes of up to ${LONGEST_EPISODE}, and a ` +
    `lead time of up to ${MOST_CDF_STEPS} / the season's length. Lower what is above that, or compare with tuned.`
  );
}

/** For each phase, the cdf of demand over the lead time and one period more. */
function leadTimeCdfs({ demand, leadTime }: Config, first: Curves, steps: readonly BackStep[]): Curves[] {
  const { season = [1], alpha } = demand;
  let cdfs = season.map(() => first);
  for (let periods = 2; periods <= leadTime + 1; periods++) {
    cdfs = season.map((_, phase) => {
      const unit = { forecast: 1, mse: 1, season: [...season.slice(phase), ...season.slice(0, phase)] };
      const { forecast, spread } = new Outlook().read(columnsOfState(unit, demand), 0, demand, periods);
      const totals = { cover: periods * forecast, spread: spread / season[phase] };
      const knots = demandKnots(first.grid, periods, alpha, totals);
      return onePeriodMore(cdfs[(phase + 1) % season.length], totals.cover, knots, steps[phase]);
    });
  }
  return cdfs;
}

/** For each period whose order can still arrive, the cost of one more unit, in units of p + h. */
function marginalCosts(config: Config, stageCount: number, refine: number): Curves[] {
  const { season = [1], alpha, beta } = config.demand;
  const grid = driftGrid(refine);
  const after = (phase: number): number => (phase + 1) % season.length;
  const transitions = season.map((index, phase) => transitionsOn(grid, alpha, beta, season[after(phase)] / index));
  const first = onePeriod(transitions[0]);
  const steps = transitions.map((each) => new BackStep(each, first.width));
  const cdfs = leadTimeCdfs(config, first, steps);
  for (const [phase, step] of steps.entries()) step.aim(cdfs[phase].knots, cdfs[after(phase)], true);
  const target = serviceTarget(config);
  const costs: Curves[] = [];
  for (let period = stageCount - 1; period >= 0; period--) {
    const phase = period % season.length;
    const later = costs[period + 1];
    const charge = later ? 0 : finalCharge(config) / (config.holdingCost + config.penaltyCost);
    const values = cdfs[phase].values.map((probability) => probability - target + charge);
    if (later) steps[phase].addPositivePart(later.values, values);
    costs[period] = { ...cdfs[phase], values };
  }
  return costs;
}

/** The best level for each state and stage. Stage `stageCount` is the episode's first period. */
export function levelsByPhase(
  config: Config,
  stageCount: number,
  refine: number,
): (forecast: number, mse: number, stage: number) => number {
  const { demand, leadTime, holdingCost, penaltyCost } = config;
  const key = `by phase ${[demand.alpha, demand.beta, leadTime, holdingCost, penaltyCost, finalCharge(config), stageCount, refine]} ${demand.season}`;
  const costs = recall<Curves[]>(key) ?? marginalCosts(config, stageCount, refine);
  remember(key, costs, costs.length * costs[0].values.byteLength);
  const target = serviceTarget(config);
  return (forecast, mse, stage) => {
    const curves = costs[stageCount - stage];
    return forecast <= negligibleForecast(curves.periods, target)
      ? 0
      : wholeLevel(crossing(curves, forecast, mse, -1e-12));
  };
}
