// Reads a rule in --policies: a bare name to have it tuned, or a name and its parameters, such as s-S:6:40.

import { isMainThread } from 'node:worker_threads';
import { type AnyRulePolicy, type Learns, rulePolicy } from '../agents/tuning/rule-policy.js';
import type { AnyPolicyLike } from '../env/policy.js';
import type { Problem } from '../env/problem.js';
import { named, type Rule, type RuleParameters } from '../env/rule.js';
import type { Setting } from '../env/setting.js';
import { InputError, show } from '../errors.js';
import { validate } from '../validate.js';
import { toNumber } from './flag-values.js';

const formOf = ({ name, keys }: Rule): string =>
  [name, ...keys.map((key) => key.replace(/[A-Z]/g, '_$&').toUpperCase())].join(':');

/** For help text. Long lists of weights are for pasting, not for typing, so they are left out. */
export const ruleSpecs = ({ rules }: Problem): string[] =>
  rules.flatMap((rule) => ([1, 2].includes(rule.keys.length) ? [rule.name, formOf(rule)] : [rule.name]));

function parametersIn(spec: string, rule: Rule, texts: readonly string[]): RuleParameters {
  const mend = `Write ${formOf(rule)}, or ${rule.name} alone to have it tuned.`;
  const fault = (cause: string): InputError => new InputError(`\`policies\` has ${show(spec)}: ${cause} ${mend}`);
  const { length } = rule.keys;
  if (texts.length !== length) throw fault(`it takes ${length} number${length === 1 ? '' : 's'}, not ${texts.length}.`);
  const values = texts.map((text) => {
    try {
      return toNumber(text);
    } catch {
      throw fault(`${show(text)} is not a number.`);
    }
  });
  try {
    return validate(rule.schema, named(rule.keys, values), 'the parameters');
  } catch (error) {
    throw error instanceof InputError ? fault(error.message.replaceAll('`', '')) : error;
  }
}

/** Tunes once a setting, and says what it found in the form that asks for it again. Many items would flood the screen. */
export function tunedAloud(make: (setting: Setting) => AnyRulePolicy, learns: Learns): AnyPolicyLike {
  const tuned = new Map<string, AnyRulePolicy>();
  const aloud = (setting: Setting): AnyRulePolicy => {
    const key = JSON.stringify(setting);
    const known = tuned.get(key);
    if (known) return known;
    const policy = make(setting);
    tuned.set(key, policy);
    if (isMainThread && tuned.size === 1) console.error(`tuned ${policy.spec}`);
    if (isMainThread && tuned.size === 2) console.error(`${policy.name} is tuned anew for each further setting`);
    return policy;
  };
  return Object.assign(aloud, { learns });
}

/** Undefined when `spec` names no rule of the problem. */
export function ruleFromSpec(spec: string, problem: Problem): AnyPolicyLike | undefined {
  const [name, ...texts] = spec.split(':');
  const rule =
    problem.rules.find((known) => known.name === name) ??
    problem.rules.find((known) => known.name.toLowerCase() === name.toLowerCase());
  if (!rule) return undefined;
  if (texts.length === 0) return tunedAloud((setting) => rulePolicy(problem, rule, setting), rule);
  const parameters = parametersIn(spec, rule, texts);
  // It keeps the spelling that it was asked for by, so that --baseline finds it.
  return (setting: Setting) => ({ ...rulePolicy(problem, rule, setting, parameters), name: spec });
}
