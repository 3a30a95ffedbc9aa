// From rules to policies: with parameters that are given, or tuned on the demand that the policy is judged on.
import type { DemandSource } from '../../dgp/sources.js';
import type { AnyPolicy } from '../../env/policy.js';
import type { Problem } from '../../env/problem.js';
import { type Rule, type RuleParameters, specOf } from '../../env/rule.js';
import type { Setting } from '../../env/setting.js';
import { InputError, show } from '../../errors.js';
import { validate } from '../../validate.js';
import { Trial } from './trial.js';
import { FINE_PERIODS, tune } from './tune.js';

export interface AnyRulePolicy extends AnyPolicy {
  readonly parameters: RuleParameters;
  /** The rule with its parameters, in the form that --policies takes, such as `s-S:6:40`. */
  readonly spec: string;
}

/** A function that makes a policy may carry this as `learns`: what a backtest learns from its file, in that one's place. */
export type Learns = Rule | 'best rule' | 'network';

/** Far beyond the episodes that any tuning draws, so that rules are compared on demand that none of them has seen. */
const FIRST_UNSEEN_EPISODE = 2 ** 40;

function withParameters(rule: Rule, setting: Setting, parameters: RuleParameters): AnyRulePolicy {
  const spec = specOf(rule, parameters);
  return { name: spec, spec, parameters, ...rule.policy(setting, parameters) };
}

function bestOf(rules: readonly Rule[], trial: Trial): AnyRulePolicy {
  const policies = rules.map((rule) => withParameters(rule, trial.setting, tune(rule, trial)));
  if (policies.length === 1) return policies[0];
  const costs = trial.costs(
    policies.map((policy) => () => policy),
    trial.episodesIn(4 * FINE_PERIODS),
    FIRST_UNSEEN_EPISODE,
  );
  return policies[costs.indexOf(Math.min(...costs))];
}

/** By setting, source and rules. A report makes its policies again, and should not wait for them to be tuned twice. */
const tunings = new WeakMap<Setting, WeakMap<object, Map<string, AnyRulePolicy>>>();

function tunedOnce(problem: Problem, rules: readonly Rule[], setting: Setting, source?: DemandSource): AnyRulePolicy {
  const bySource = tunings.get(setting) ?? new WeakMap<object, Map<string, AnyRulePolicy>>();
  const byRules = bySource.get(source ?? setting) ?? new Map<string, AnyRulePolicy>();
  const key = JSON.stringify(rules.map(({ name }) => name));
  const best = byRules.get(key) ?? bestOf(rules, new Trial(problem, setting, source));
  tunings.set(setting, bySource.set(source ?? setting, byRules.set(key, best)));
  return best;
}

/** The best of `rules`, each tuned. That happens at first use, because an evaluation may yet hand it a source. */
export function tunedPolicy(
  identity: Pick<AnyPolicy, 'name' | 'role'>,
  problem: Problem,
  rules: readonly Rule[],
  setting: Setting,
  source?: DemandSource,
): AnyRulePolicy {
  const reasons = rules.map((rule) => rule.whyNotTuned?.(setting));
  const tunable = rules.filter((_, index) => !reasons[index]);
  if (tunable.length === 0) {
    throw new InputError(reasons[0] ?? `The problem ${show(problem.name)} has no rule to tune. Add one under rules.`);
  }
  let found: AnyRulePolicy | undefined;
  const best = (): AnyRulePolicy => {
    found ??= tunedOnce(problem, tunable, setting, source);
    return found;
  };
  return {
    ...identity,
    get parameters() {
      return best().parameters;
    },
    get spec() {
      return best().spec;
    },
    act: (observation) => best().act(observation),
    actBatch: (batch, actions) => best().actBatch?.(batch, actions),
    forSource: (other) => tunedPolicy(identity, problem, rules, setting, other),
  };
}

/** Without parameters the rule is tuned, and keeps its bare name. */
export function rulePolicy(problem: Problem, rule: Rule, setting: Setting, given?: RuleParameters): AnyRulePolicy {
  if (given === undefined) return tunedPolicy({ name: rule.name }, problem, [rule], setting);
  return withParameters(rule, setting, Object.freeze(validate(rule.schema, given, `the parameters of ${rule.name}`)));
}
