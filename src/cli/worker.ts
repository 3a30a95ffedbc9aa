// What a thread of --workers runs.
import type { ReplaysPlan } from '../benchmark/backtest/play.js';
import type { ScoringPlan } from '../benchmark/backtest/shared-fit.js';
import { joinCrew } from '../benchmark/crew-member.js';
import { type EpisodesPlan, episodePlayer } from '../benchmark/play-episodes.js';
import { type AnyPolicy, type AnyPolicyLike, policyFor } from '../env/policy.js';
import type { Problem } from '../env/problem.js';
import type { Setting } from '../env/setting.js';
import { InputError } from '../errors.js';
import { pickerFor } from '../problems/problem-of.js';
import { loadProblem } from './load-problem.js';
import { policiesFromSpecs, policyFromSpec } from './policy-specs.js';
import type { Brief } from './workers.js';

// All briefs of one thread are about the same problem and setting.
let problem: Problem | undefined;
let base: Setting | undefined;
const known = new Map<string, AnyPolicyLike>();

/** Made now if there is one setting, so that a head start is used. What cannot be made is left out or reported elsewhere. */
async function policyOf(spec: string, problem: Problem, setting?: Setting): Promise<AnyPolicyLike> {
  const policy = await policyFromSpec(spec, problem);
  try {
    return setting ? policyFor(policy, setting) : policy;
  } catch (error) {
    if (error instanceof InputError) return policy;
    throw error;
  }
}

await joinCrew(async ({ problem: source, policies: specs, plan }: Brief<EpisodesPlan | ReplaysPlan | ScoringPlan>) => {
  if (plan.kind === 'scores') return (await import('../data/fit/fit-histories.js')).scoresOf;
  if (plan.kind === 'replays') {
    const { replayPlayer } = await import('../benchmark/backtest/play.js');
    return replayPlayer(plan, await policiesFromSpecs(specs));
  }
  problem ??= await loadProblem(source);
  base ??= problem.resolve(plan.fields);
  for (const spec of specs)
    if (!known.has(spec)) known.set(spec, await policyOf(spec, problem, plan.population ? undefined : base));
  const policies = specs.map((spec) => known.get(spec) as AnyPolicyLike);
  const madeFor = (setting: Setting): AnyPolicy[] => policies.map((policy) => policyFor(policy, setting));
  return episodePlayer(plan, pickerFor(base, { population: plan.population }), madeFor);
});
