// The paired comparison that ends both `benchmark` and `train`.
import type { Command } from 'commander';
import { optimal, s2, whyNoOptimum } from '../agents/baselines/index.js';
import { evaluate } from '../benchmark/evaluate.js';
import type { LearningCurve } from '../benchmark/result.js';
import type { Config } from '../env/config.js';
import type { PolicyLike } from '../env/policy.js';
import type { Population } from '../env/settings.js';
import { formatEvaluation } from '../report/evaluation-table.js';
import { validate, wholeIn } from '../validate.js';
import { toNumber } from './flag-values.js';
import { startProgress } from './progress.js';

export interface ComparisonFlags {
  episodes: number;
  seed: number;
  baseline: string;
  optimal: boolean;
  json?: boolean;
  force?: boolean;
}

export interface Comparison {
  config: Config;
  policies: PolicyLike[];
  population?: Population;
  /** From `train`. */
  curve?: LearningCurve;
}

export function addComparisonFlags(command: Command): Command {
  return command
    .option('--episodes <count>', 'test episodes', toNumber, 10_000)
    .option('--baseline <policy>', 'the policy that the others are compared with', 's2')
    .option('--no-optimal', 'do not solve for the optimum unless it is listed')
    .option('--json', 'print one JSON document in place of the table')
    .option('--force', 'replace files that exist');
}

/** Call before any long work, so that a bad flag or path costs nothing. */
export function checkComparisonFlags(flags: ComparisonFlags): void {
  validate(wholeIn(2, 1e7), flags.episodes, '`episodes`');
}

export async function compare({ config, policies, population }: Comparison, flags: ComparisonFlags): Promise<void> {
  const references: PolicyLike[] = [];
  if (!policies.includes(s2)) references.push(s2);
  if (flags.optimal && !population && !policies.includes(optimal) && !whyNoOptimum(config)) references.push(optimal);
  const { episodes, seed, baseline } = flags;
  const progress = startProgress('evaluating', episodes);
  const options = { episodes, seed, baseline, references, population, onProgress: progress.update };
  const evaluation = await evaluate(config, policies, options).finally(progress.stop);
  console.log(flags.json ? JSON.stringify(evaluation, null, 2) : formatEvaluation(evaluation));
}
