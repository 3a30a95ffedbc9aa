// The results of all jobs, paired within each setting.
import type { Config } from '../../problems/inventory/config.js';
import { type Difference, type Estimate, estimate, pairedDifference } from '../estimate.js';
import type { JobResult } from './job-result.js';
import { type Job, labelOf } from './jobs.js';
import { seedInterval } from './seed-interval.js';
import { CHEAPEST, type Sweep } from './spec.js';

export interface Measures extends Omit<JobResult, 'costs'> {
  cost: Estimate;
  vsBaseline?: Difference;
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
  settings: { name: string; config: Config; baseline?: string; policies: SweepRow[] }[];
  /** The gap to the optimum in percent, averaged over settings, for what has one in all of at least two. */
  meanGaps: { name: string; gap: Estimate }[];
  /** The jobs without a result. */
  missing: string[];
}

interface Entrant {
  name: string;
  isLearner: boolean;
  runs: { job: Job; result: JobResult }[];
  mean: JobResult;
}

function groupBy<Item>(items: readonly Item[], key: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) (groups.get(key(item)) ?? groups.set(key(item), []).get(key(item)))?.push(item);
  return groups;
}

function meanOf(results: readonly JobResult[]): JobResult {
  const mean = (value: (result: JobResult) => number): number =>
    results.reduce((sum, result) => sum + value(result), 0) / results.length;
  return {
    costs: results[0].costs.map((_, episode) => mean(({ costs }) => costs[episode])),
    fillRate: mean(({ fillRate }) => fillRate),
    inStockRate: mean(({ inStockRate }) => inStockRate),
    onHand: mean(({ onHand }) => onHand),
  };
}

function baselineAmong(entrants: readonly Entrant[], { baseline, policies, learners }: Sweep): Entrant | undefined {
  const wanted = baseline ?? (policies.includes('s2') ? 's2' : (policies[0] ?? learners[0].name));
  if (wanted !== CHEAPEST) return entrants.find(({ name }) => name === wanted);
  return entrants
    .filter(({ name, isLearner }) => !isLearner && !/^(optimal(:|$)|lower-bound$)/i.test(name))
    .sort((one, other) => estimate(one.mean.costs).mean - estimate(other.mean.costs).mean)[0];
}

function rowOf({ name, runs, mean }: Entrant, baseline?: Entrant, optimal?: Entrant): SweepRow {
  const measures = ({ costs, ...service }: JobResult): Measures => ({
    cost: estimate(costs),
    ...(baseline && { vsBaseline: pairedDifference(costs, baseline.mean.costs) }),
    ...(optimal && { vsOptimal: pairedDifference(costs, optimal.mean.costs) }),
    ...service,
  });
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
  // Settings share their random streams, so the error of a mean over settings is also taken episode by episode.
  const relative = new Map<string, { count: number; costs: Float64Array }>();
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
        isLearner: 'seed' in runs[0].job.work,
        runs,
        mean: meanOf(runs.map(({ result }) => result)),
      }),
    );
    const baseline = baselineAmong(entrants, sweep);
    const optimal = entrants.find((entrant) => entrant.name === 'optimal');
    const least = optimal ? estimate(optimal.mean.costs).mean : 0;
    for (const { name, mean } of least > 0 ? entrants : []) {
      const { count = 0, costs = new Float64Array(episodes) } = relative.get(name) ?? {};
      relative.set(name, { count: count + 1, costs: costs.map((sum, episode) => sum + mean.costs[episode] / least) });
    }
    return {
      name,
      config,
      baseline: baseline?.name,
      policies: entrants.map((entrant) => rowOf(entrant, baseline, optimal)),
    };
  });
  const optimal = relative.get('optimal');
  const meanGaps = [...relative].flatMap(([name, { count, costs }]) => {
    if (!optimal || name === 'optimal' || count < Math.max(2, settings.length)) return [];
    const { percent, percentSe } = pairedDifference(costs, optimal.costs);
    return [{ name, gap: { mean: percent as number, se: percentSe as number } }];
  });
  return { version: 1, episodes, testSeed, settings, meanGaps, missing };
}
