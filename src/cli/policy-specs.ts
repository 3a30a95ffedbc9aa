// Turns the entries of --policies into policies.

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { learned } from '../agents/histories/learned.js';
import { loadAgent, pretrained } from '../agents/learned/agent-file.js';
import { optimal } from '../agents/optimal.js';
import { tuned } from '../agents/tuning/tuned.js';
import type { AnyPolicyLike } from '../env/policy.js';
import type { Problem } from '../env/problem.js';
import { InputError, show } from '../errors.js';
import { isCodeFile } from '../files/import-file.js';
import { inventory } from '../problems/inventory/index.js';
import type { PolicyLike } from '../problems/inventory/observation.js';
import { PROBLEMS } from '../problems/problem-of.js';
import { suggest } from '../validate.js';
import { OPTIMAL_SPEC, optimalFromSpec } from './optimal-spec.js';
import { policyInFile } from './policy-file.js';
import { ruleFromSpec, ruleSpecs, tunedAloud } from './rule-specs.js';

const namedIn = (problem: Problem): Map<string, AnyPolicyLike> =>
  new Map<string, AnyPolicyLike>([
    ...Object.entries(problem.yardsticks).map(([name, { make }]) => [name, make] as const),
    ['optimal', optimal],
    ['tuned', tunedAloud(tuned as never, tuned.learns)],
    ...(problem === inventory ? [['pretrained', pretrained as AnyPolicyLike] as const] : []),
  ]);

const specsOf = (problem: Problem): string[] => [
  ...namedIn(problem).keys(),
  ...(problem === inventory ? [OPTIMAL_SPEC] : []),
  ...ruleSpecs(problem),
];

export const policyHelp = (problem: Problem): string =>
  `${specsOf(problem).join(', ')}, an agent's .json, or your own .ts or .js`;

export const POLICY_HELP = policyHelp(inventory);

/** What comes with the package or with the problem, as opposed to a file. */
export const builtInPolicy = (spec: string, problem: Problem): AnyPolicyLike | undefined =>
  namedIn(problem).get(spec.toLowerCase()) ??
  (spec.toLowerCase() === 'learned' ? learned : undefined) ??
  (problem === inventory ? optimalFromSpec(spec) : undefined) ??
  ruleFromSpec(spec, problem);

export const asksForTuning = (spec: string, { rules }: Problem): boolean =>
  ['tuned', ...rules.map(({ name }) => name.toLowerCase())].includes(spec.toLowerCase());

function unknownPolicy(spec: string, problem: Problem): InputError {
  const nameIn = (text: string): string => text.split(':')[0].toLowerCase();
  const knows = (other: Problem): boolean => specsOf(other).some((known) => nameIn(known) === nameIn(spec));
  const owner = PROBLEMS.find(knows);
  if (owner) {
    return new InputError(
      `\`policies\` has ${show(spec)}, which belongs to the problem ${owner.name}, not to ${problem.name}. Choose from ${specsOf(problem).join(', ')}.`,
    );
  }
  if (/[\\/]|\.\w*[a-z]\w*$/i.test(spec))
    return new InputError(`Cannot read the policy ${spec}: there is no such file. Check the path.`);
  return new InputError(`\`policies\` has the unknown policy ${show(spec)}. ${suggest(spec, specsOf(problem))}`);
}

export async function policyFromSpec(spec: string, problem: Problem = inventory): Promise<AnyPolicyLike> {
  const named = builtInPolicy(spec, problem);
  if (named) return named;
  if (!existsSync(spec)) throw unknownPolicy(spec, problem);
  const isFolder = statSync(spec).isDirectory();
  if (!isFolder && isCodeFile(spec)) return policyInFile(spec);
  // Given the problem and no setting, the agent waits to be told which it is to play.
  return loadAgent(isFolder ? join(spec, 'agent.json') : spec, (problem === inventory ? undefined : problem) as never);
}

export function policiesFromSpecs(specs: readonly string[]): Promise<PolicyLike[]>;
export function policiesFromSpecs(specs: readonly string[], problem: Problem): Promise<AnyPolicyLike[]>;
export function policiesFromSpecs(specs: readonly string[], problem?: Problem): Promise<AnyPolicyLike[]> {
  return Promise.all(specs.map((spec) => policyFromSpec(spec, problem)));
}
