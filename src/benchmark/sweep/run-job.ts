import type { AnyPolicyLike } from '../../env/policy.js';
import { playEvaluation } from '../evaluate.js';
import { writeResult } from './job-result.js';
import type { Job } from './jobs.js';

type PolicyLoader = (spec: string) => Promise<AnyPolicyLike>;

async function policyOf({ config, work }: Job, folder: string, load: PolicyLoader): Promise<AnyPolicyLike> {
  if ('policy' in work) return load(work.policy);
  const { trainAgent } = await import('../../agents/training/train-agent.js');
  // A job that was cut short goes on from its checkpoint, and ends with the same agent.
  const running = { seed: work.seed, out: folder, resume: true, force: true, workers: 1 };
  return (await trainAgent(work.learner, config, { ...work.options, ...running })) as AnyPolicyLike;
}

/** Trains or loads the job's policy, tests it and writes the result. */
export async function runJob(job: Job, folder: string, load: PolicyLoader): Promise<void> {
  const { config, episodes, testSeed: seed } = job;
  const policy = await policyOf(job, folder, load);
  const { evaluation, played } = await playEvaluation(config, [policy], { episodes, seed, references: [] });
  const [{ role, rule, costParts, fillRate, inStockRate, onHand }] = evaluation.policies;
  const [{ cost, warmUpCost }] = played.policies;
  const costs = cost.map((scored) => scored / config.periods);
  const totals = config.episodeEnd === 'terminate' ? cost.map((scored, at) => scored + warmUpCost[at]) : undefined;
  writeResult(folder, job, { role, rule, costParts, fillRate, inStockRate, onHand, costs, totals });
}
