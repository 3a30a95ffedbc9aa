// The page of `benchmark --report`, for programs.
import type { EvaluateOptions } from '../benchmark/evaluate.js';
import type { AnyEvaluation, LearningCurve } from '../benchmark/result.js';
import type { AnyPolicyLike } from '../env/policy.js';
import { InputError, show } from '../errors.js';

/** Pass the options that `evaluate` was given, and any of these. */
export interface ReportOptions extends EvaluateOptions<AnyPolicyLike> {
  title?: string;
  /** An agent's validation costs as it trained. */
  curve?: LearningCurve;
}

/** An evaluation as one HTML page with no script and nothing to fetch. It plays the policies again for its plots. */
export async function evaluationReport(
  evaluation: AnyEvaluation,
  policies: readonly AnyPolicyLike[],
  options: ReportOptions = {},
): Promise<string> {
  if (!Array.isArray(evaluation?.policies)) {
    const mend = evaluation instanceof Promise ? ' Await it first.' : '';
    throw new InputError(`A report needs what evaluate gave, not ${show(evaluation)}.${mend}`);
  }
  if (!Array.isArray(policies) || policies.length !== evaluation.policies.length)
    throw new InputError(`A report needs the list of policies that evaluate was given, not ${show(policies)}.`);
  // Plot takes a moment to load, and most programs draw nothing.
  const [{ reportData }, { benchmarkPage }] = await Promise.all([
    import('../benchmark/report-data.js'),
    import('./benchmark/page.js'),
  ]);
  const data = await reportData(evaluation, [...policies, ...(options.references ?? [])], options);
  return benchmarkPage(data, undefined, options.title);
}
