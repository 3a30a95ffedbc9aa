// The policy `optimal`, for any problem.
import type { ProblemPolicy, ProblemSetting } from '../env/define/definition.js';
import type { AnyPolicy } from '../env/policy.js';
import type { Optimum } from '../env/problem.js';
import { isSameProblem, type Setting } from '../env/setting.js';
import type { ConfigInput } from '../problems/inventory/config.js';
import type { OptimalOptions, OptimalPolicy } from '../problems/inventory/optimum/optimal.js';
import { problemOf, resolveSetting } from '../problems/problem-of.js';
import { exactOptimum } from './exact/index.js';

/** The problem's own solver, or else the exact solver. Where neither applies, the own solver gives the reason. */
export function solverFor(setting: Setting): Optimum {
  const problem = problemOf(setting);
  const { optimum: own } = problem;
  if (own && (own.isFinal || !own.whyNot(setting))) return own;
  const exact = exactOptimum(problem);
  return own && exact.whyNot(setting) ? own : exact;
}

/** Why `optimal` would refuse this setting, or undefined when it would not. It solves nothing. */
export function whyNoOptimum(input: ConfigInput | ProblemSetting = {}): string | undefined {
  const setting = resolveSetting(input);
  return solverFor(setting).whyNot(setting);
}

/**
 * The policy with the least expected cost: over an episode with its warm-up, or if episodes are truncated, per period in
 * the long run. It throws what `whyNoOptimum` says.
 */
export function optimal<Whole extends ProblemSetting>(
  setting: Whole,
): ProblemPolicy<Whole> & { readonly longRunCost?: number };
export function optimal(config?: ConfigInput, options?: OptimalOptions): OptimalPolicy;
export function optimal(input: unknown = {}, options?: object): AnyPolicy {
  const setting = resolveSetting(input);
  const solver = solverFor(setting);
  const holdsIn = (other: Setting): boolean => isSameProblem(setting, other, solver.ignores);
  return { ...solver.make(setting, options), role: 'optimum', holdsIn };
}
