// Reads a rule in --policies: a bare name to have it tuned, or a name and its parameters, such as s-S:6:40.

import { rulePolicy } from '../agents/tuning/rule-policy.js';
import { named, type Rule, type RuleParameters, specOf } from '../env/rule.js';
import { InputError, show } from '../errors.js';
import { inventory } from '../problems/inventory/index.js';
import type { PolicyLike } from '../problems/inventory/observation.js';
import type { RulePolicy } from '../problems/inventory/rules/index.js';
import { validate } from '../validate.js';
import { toNumber } from './flag-values.js';

const formOf = ({ name, keys }: Rule): string =>
  [name, ...keys.map((key) => key.replace(/[A-Z]/g, '_$&').toUpperCase())].join(':');

/** For help text. Long lists of weights are for pasting, not for typing, so they are left out. */
export const RULE_SPECS: string[] = inventory.rules.flatMap((rule) =>
  rule.keys.length <= 2 ? [rule.name, formOf(rule)] : [rule.name],
);

function parametersIn(spec: string, rule: Rule, texts: readonly string[]): RuleParameters {
  const mend = `Write ${formOf(rule)}, or ${rule.name} alone to have it tuned.`;
  const fault = (cause: string): InputError => new InputError(`\`policies\` has ${show(spec)}: ${cause} ${mend}`);
  const { length } = rule.keys;
  if (texts.length !== length) throw fault(`it takes ${length} number${length > 1 ? 's' : ''}, not ${texts.length}.`);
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
function tunedAloud(rule: Rule): PolicyLike {
  const tuned = new Map<string, RulePolicy>();
  return (config) => {
    const key = JSON.stringify(config);
    const known = tuned.get(key);
    if (known) return known;
    const policy = rulePolicy(inventory, rule, config) as RulePolicy;
    tuned.set(key, policy);
    if (tuned.size === 1) console.error(`tuned ${specOf(rule, policy.parameters)}`);
    else if (tuned.size === 2) console.error(`${rule.name} is tuned anew for each further setting`);
    return policy;
  };
}

/** Undefined when `spec` names no rule. */
export function ruleFromSpec(spec: string): PolicyLike | undefined {
  const [name, ...texts] = spec.split(':');
  const rule = inventory.rules.find((known) => known.name.toLowerCase() === name.toLowerCase());
  if (!rule) return undefined;
  if (texts.length === 0) return tunedAloud(rule);
  const parameters = parametersIn(spec, rule, texts);
  // It keeps the spelling that it was asked for by, so that --baseline finds it.
  return (config) => ({ ...(rulePolicy(inventory, rule, config, parameters) as RulePolicy), name: spec });
}
