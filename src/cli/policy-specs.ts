// Turns the entries of --policies into policies.

import { existsSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { lowerBound, s1a, s1b, s2, s2Sampled } from '../agents/baselines/index.js';
import { loadAgent, pretrained } from '../agents/learned/agent-file.js';
import { optimal } from '../agents/optimal.js';
import { tuned } from '../agents/tuning/tuned.js';
import { policyFor } from '../env/policy.js';
import { InputError, messageOf, show } from '../errors.js';
import { importFile, isCodeFile } from '../files/import-file.js';
import { inFile } from '../files/read-json.js';
import type { Policy, PolicyLike } from '../problems/inventory/observation.js';
import { suggest } from '../validate.js';
import { OPTIMAL_SPEC, optimalFromSpec } from './optimal-spec.js';
import { RULE_SPECS, ruleFromSpec } from './rule-specs.js';

const NAMED = new Map<string, PolicyLike>([
  ['s1a', s1a],
  ['s1b', s1b],
  ['s2', s2],
  ['s2-sampled', s2Sampled],
  ['optimal', optimal],
  ['tuned', tuned],
  ['lower-bound', lowerBound],
  ['pretrained', pretrained],
]);

export const POLICY_HELP = `${[...NAMED.keys(), OPTIMAL_SPEC, ...RULE_SPECS].join(', ')}, an agent's .json, or your own .ts or .js`;

/** The file exports a policy, or a function from a config to one, as its default or as `policy`. */
async function policyInFile(path: string): Promise<PolicyLike> {
  const exported = await importFile(path, 'policy file');
  const given = (await (exported.default ?? exported.policy)) as PolicyLike | undefined;
  if (given === undefined)
    throw new InputError(`${path} exports no policy. Add: export default { name, act(observation) { ... } }`);
  const guarded = <Value>(run: () => Value): Value => {
    try {
      return run();
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(`The policy in ${path} failed: ${messageOf(error)}`);
    }
  };
  return (config) => {
    const made = guarded(() => (typeof given === 'function' ? given(config) : given));
    if (typeof made?.act === 'function' && made.name === undefined)
      Object.assign(made, { name: basename(path, extname(path)) });
    const policy = inFile(path, () => policyFor(made, config));
    return {
      name: policy.name,
      freeReturns: policy.freeReturns,
      role: policy.role,
      holdsIn: policy.holdsIn?.bind(policy),
      act: (observation) => guarded(() => policy.act(observation)),
      actBatch: policy.actBatch && ((batch, orders) => guarded(() => policy.actBatch?.(batch, orders))),
    } satisfies Policy;
  };
}

export const builtInPolicy = (spec: string): PolicyLike | undefined =>
  NAMED.get(spec.toLowerCase()) ?? optimalFromSpec(spec) ?? ruleFromSpec(spec);

export async function policyFromSpec(spec: string): Promise<PolicyLike> {
  const named = builtInPolicy(spec);
  if (named) return named;
  if (existsSync(spec)) {
    if (statSync(spec).isDirectory()) return loadAgent(join(spec, 'agent.json'));
    if (isCodeFile(spec)) return policyInFile(spec);
    return loadAgent(spec);
  }
  if (/[\\/]|\.\w*[a-z]\w*$/i.test(spec))
    throw new InputError(`Cannot read the policy ${spec}: there is no such file. Check the path.`);
  throw new InputError(
    `\`policies\` has the unknown policy ${show(spec)}. ${suggest(spec, [...NAMED.keys(), ...RULE_SPECS])}`,
  );
}

export const policiesFromSpecs = (specs: readonly string[]): Promise<PolicyLike[]> =>
  Promise.all(specs.map(policyFromSpec));
