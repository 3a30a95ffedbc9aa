import type { Agent } from '../../agents/learned/agent.js';
import type { PolicyLike } from '../../problems/inventory/observation.js';
import { evaluate } from '../evaluate.js';
import { writeResult } from './job-result.js';
import type { Job } from './jobs.js';

type PolicyLoader = (spec: string) => Promise<PolicyLike>;

async function policyOf({ config, work }: Job, folder: string, load: PolicyLoader): Promise<PolicyLike> {
  if ('policy' in work) return load(work.policy);
  const { trainAgent } = await import('../../agents/training/train-agent.js');
  // A job that was cut short goes on from its checkpoint, and ends with the same agent.
  const running = { seed: work.seed, out: folder, resume: true, force: true, workers: 1 };
  return (await trainAgent(work.learner, config, { ...work.options, ...running })) as Agent;
}

/** Trains or loads the job's policy, tests it and writes the result. */
export async function runJob(job: Job, folder: string, load: PolicyLoader): Promise<void> {
  const test = { episodes: job.episodes, seed: job.testSeed, episodeCosts: true };
  const { policies } = await evaluate(job.config, [await policyOf(job, folder, load)], test);
  const [{ episodeCosts = [], fillRate, inStockRate, onHand }] = policies;
  writeResult(folder, job, { costs: Float64Array.from(episodeCosts), fillRate, inStockRate, onHand });
}
