// The results of all jobs, paired within each setting.
import type { Role } from '../../env/policy.js';
import type { Setting } from '../../env/setting.js';
import { problemOf } from '../../problems/problem-of.js';
import { type Difference, type Estimate, estimate, pairedDifference } from '../estimate.js';
import { holderOf } from '../yardsticks.js';
import type { JobResult } from './job-result.js';
import { type Job, labelOf } from './jobs.js';
import { MeanGaps } from './mean-gaps.js';
import { seedInterval } from './seed-interval.js';
import { CHEAPEST, type Sweep } from './spec.js';

export interface Measures extends Omit<JobResult, 'costs' | 'totals'> {
  cost: Estimate;
  vsBaseline?: Difference;
  /** The excess over the optimum in what that minimises. Results of format version 1 can lack it. */
  gap?: Difference;
  vsOptimal?: Difference;
}

/** For a learner the measures are means over its seeds, and their errors are those of the test demand. */
export interface SweepRow extends Measures {
  name: string;
  /** The 95% interval of the mean cost across seeds; null for a policy or a single seed. */
  seedInterval: [low: number, high: number] | null;
  /** A policy has one, with no seed. `job` is the folder under jobs/. */
  runs: (Measures & { seed?: number; job: string })[];
}

export interface SweepSummary {
  version: 1;
  episodes: number;
  testSeed: number;
  settings: { name: string; config: Setting; baseline?: string; optimum?: string; policies: SweepRow[] }[];
  /** The gap to the optimum in percent, averaged over settings, for what has one in all of at least two. */
  meanGaps: { name: string; gap: Estimate }[];
  /** The same of `vsOptimal`. */
  meanVsOptimal: { name: string; gap: Estimate }[];
  /** The jobs without a result. */
  missing: string[];
}

interface Entrant {
  name: string;
  role?: Role;
  isLearner: boolean;
  runs: { job: Job; result: JobResult }[];
  mean: JobResult;
}

function groupBy<Item>(items: readonly Item[], key: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) (groups.get(key(item)) ?? groups.set(key(item), []).get(key(item)))?.push(item);
  return groups;
}

/** A part's error is the mean of the seeds' errors, which is no less than that of their mean. */
function meanOf(results: readonly JobResult[]): JobResult {
  if (results.length === 1) return results[0];
  const mean = (value: (result: JobResult) => number | undefined): number =>
    results.reduce((sum, result) => sum + (value(result) as number), 0) / results.length;
  const [{ costs, totals, costParts, fillRate }] = results;
  const meanPart = (part: string): Estimate => ({
    mean: mean((result) => result.costParts?.[part].mean),
    se: mean((result) => result.costParts?.[part].se),
  });
  return {
    costs: costs.map((_, episode) => mean((result) => result.costs[episode])),
    totals: totals?.map((_, episode) => mean((result) => result.totals?.[episode])),
    ...(costParts && { costParts: Object.fromEntries(Object.keys(costParts).map((part) => [part, meanPart(part)])) }),
    ...(fillRate !== undefined && {
      fillRate: mean((result) => result.fillRate),
      inStockRate: mean((result) => result.inStockRate),
      onHand: mean((result) => result.onHand),
    }),
  };
}

function baselineAmong(entrants: readonly Entrant[], config: Setting, wanted?: string): Entrant | undefined {
  const policies = entrants.filter(({ isLearner }) => !isLearner);
  if (wanted === undefined) return holderOf('baseline', entrants, problemOf(config)) ?? policies[0] ?? entrants[0];
  if (wanted !== CHEAPEST) return entrants.find(({ name }) => name === wanted);
  return policies
    .filter(({ role }) => role !== 'optimum' && role !== 'bound')
    .sort((one, other) => estimate(one.mean.costs).mean - estimate(other.mean.costs).mean)[0];
}

/** Of each episode, what the optimum minimises. */
function minimised({ costs, totals }: JobResult, { episodeEnd, warmUp, periods }: Setting): Float64Array | undefined {
  if (episodeEnd === 'truncate') return costs;
  return totals ?? (warmUp === 0 ? costs.map((cost) => cost * periods) : undefined);
}

function rowOf({ name, runs, mean }: Entrant, config: Setting, baseline?: Entrant, optimum?: Entrant): SweepRow {
  const least = optimum && minimised(optimum.mean, config);
  const measures = (result: JobResult): Measures => {
    const { costs, totals, ...rest } = result;
    const own = minimised(result, config);
    return {
      cost: estimate(costs),
      ...(baseline && { vsBaseline: pairedDifference(costs, baseline.mean.costs) }),
      ...(own && least && { gap: pairedDifference(own, least) }),
      ...(optimum && { vsOptimal: pairedDifference(costs, optimum.mean.costs) }),
      ...rest,
    };
  };
  const each = runs.map(({ job: { id, work }, result }) => ({
    ...('seed' in work && { seed: work.seed }),
    job: id,
    ...measures(result),
  }));
  return { name, ...measures(mean), seedInterval: seedInterval(each.map(({ cost }) => cost.mean)), runs: each };
}

/** `read` gives undefined for a job without a result. One setting's results are held at a time. */
export function summariseSweep(
  sweep: Sweep,
  jobs: readonly Job[],
  read: (job: Job) => JobResult | undefined,
): SweepSummary {
  const { episodes, testSeed } = sweep;
  const missing: string[] = [];
  const [gaps, vsOptimal] = [new MeanGaps(), new MeanGaps()];
  const jobsBySetting = groupBy(jobs, ({ setting }) => setting);
  const settings = sweep.settings.map(({ name, config }) => {
    const runs = (jobsBySetting.get(name) ?? []).flatMap((job) => {
      const result = read(job);
      if (!result) missing.push(labelOf(job));
      return result ? [{ job, result }] : [];
    });
    const entrants = Array.from(
      groupBy(runs, ({ job }) => job.name),
      ([name, runs]): Entrant => ({
        name,
        role: runs[0].result.role,
        isLearner: 'seed' in runs[0].job.work,
        runs,
        mean: meanOf(runs.map(({ result }) => result)),
      }),
    );
    const baseline = baselineAmong(entrants, config, sweep.baseline);
    const optimum = holderOf('optimum', entrants, problemOf(config));
    for (const entrant of entrants) {
      if (!optimum || entrant === optimum) continue;
      gaps.add(entrant.name, minimised(entrant.mean, config), minimised(optimum.mean, config));
      vsOptimal.add(entrant.name, entrant.mean.costs, optimum.mean.costs);
    }
    const policies = entrants.map((entrant) => rowOf(entrant, config, baseline, optimum));
    return { name, config, baseline: baseline?.name, optimum: optimum?.name, policies };
  });
  const means = { meanGaps: gaps.over(settings.length), meanVsOptimal: vsOptimal.over(settings.length) };
  return { version: 1, episodes, testSeed, settings, ...means, missing };
}
