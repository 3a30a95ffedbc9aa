// What all rules share: parameters that are given or tuned, and a policy made of them.
import type { z } from 'zod';
import type { Policy } from '../../env/policy.js';
import { InputError } from '../../errors.js';
import { type Config, type ConfigInput, LARGEST_ORDER, resolveConfig } from '../../problems/inventory/config.js';
import { validate } from '../../validate.js';

export type RuleParameters<Key extends string = string> = Readonly<Record<Key, number>>;

export interface RulePolicy<Key extends string = string> extends Policy {
  /** As given, or as tuning found them. */
  readonly parameters: RuleParameters<Key>;
}

/** A rule with its numbers filled in. `periodsLeft` is Infinity when it is hidden. */
export interface Orderer {
  order(position: number, forecast: number, mse: number, periodsLeft: number): number;
}

export interface Rule<Key extends string = string> {
  readonly name: string;
  /** The parameters' names, in the order in which the command line takes them. */
  readonly keys: readonly Key[];
  readonly schema: z.ZodType<RuleParameters<Key>>;
  orderer(config: Config, parameters: RuleParameters<Key>): Orderer;
  tune(config: Config): RuleParameters<Key>;
}

export function policyOf(name: string, config: Config, orderer: Orderer): Policy {
  const most = config.maxOrder ?? LARGEST_ORDER;
  return {
    name,
    act: ({ inventoryPosition, forecast, mse, periodsLeft }) =>
      Math.min(most, orderer.order(inventoryPosition, forecast, mse, periodsLeft ?? Infinity)),
    actBatch({ size, inventoryPosition, forecast, mse, periodsLeft }, orders) {
      for (let lane = 0; lane < size; lane++) {
        const order = orderer.order(inventoryPosition[lane], forecast[lane], mse[lane], periodsLeft[lane]);
        orders[lane] = Math.min(order, most);
      }
    },
  };
}

export const named = <Key extends string>(keys: readonly Key[], values: ArrayLike<number>): RuleParameters<Key> =>
  Object.fromEntries(keys.map((key, index) => [key, values[index]])) as RuleParameters<Key>;

/** Such as `s-S:6:40`: how the command line asks for a rule with these parameters. */
export const specOf = <Key extends string>(rule: Rule<Key>, parameters: RuleParameters<Key>): string =>
  [rule.name, ...rule.keys.map((key) => parameters[key])].join(':');

function tuned<Key extends string>(rule: Rule<Key>, config: Config): RuleParameters<Key> {
  if (config.holdingCost > 0) return rule.tune(config);
  throw new InputError(
    `With a holding cost of 0 no stock level is high enough, so ${rule.name} cannot be tuned. ` +
      'Raise `holdingCost`, or give the parameters.',
  );
}

/** Without parameters the rule is tuned, and keeps its bare name. */
export function rulePolicy<Key extends string>(
  rule: Rule<Key>,
  input: ConfigInput,
  given?: RuleParameters<Key>,
): RulePolicy<Key> {
  const config = resolveConfig(input);
  const parameters = Object.freeze(
    given === undefined ? tuned(rule, config) : validate(rule.schema, given, `the parameters of ${rule.name}`),
  );
  const name = given === undefined ? rule.name : specOf(rule, parameters);
  return { ...policyOf(name, config, rule.orderer(config, parameters)), parameters };
}
