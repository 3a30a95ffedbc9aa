// A rule is a policy with free parameters. The problem gives its form, and the tuner finds the numbers.
import type { z } from 'zod';
import type { AnyPolicy } from './policy.js';
import type { Setting } from './setting.js';

export type RuleParameters<Key extends string = string> = Readonly<Record<Key, number>>;

/** Where to look. Points have one number for each of the rule's keys, in their order. */
export type Search<Key extends string = string> =
  /** Over whole numbers: points from which a descent may start, and its first steps. */
  | { kind: 'whole'; starts: (readonly number[])[]; steps: readonly number[] }
  /** Over real numbers. A parameter whose step is 0 stays at its start. `settle` may move a point tried. */
  | {
      kind: 'real';
      start: readonly number[];
      steps: readonly number[];
      settle?(key: Key, value: number): number;
      /** The share of the full sample that each generation needs. Default 1. */
      sampleShare?: number;
    };

export interface Rule<Whole extends Setting = Setting, Key extends string = string> {
  readonly name: string;
  /** The parameters' names, in the order in which the command line takes them. */
  readonly keys: readonly Key[];
  readonly schema: z.ZodType<RuleParameters<Key>>;
  policy(setting: Whole, parameters: RuleParameters<Key>): Required<Pick<AnyPolicy, 'act' | 'actBatch'>>;
  /** Why it cannot be tuned here, if it cannot. */
  whyNotTuned?(setting: Whole): string | undefined;
  /** With `tune` the search can start from a simpler rule's best parameters. */
  search(setting: Whole, tune: (other: Rule<Whole>) => RuleParameters): Search<Key>;
}

export const named = <Key extends string>(keys: readonly Key[], values: ArrayLike<number>): RuleParameters<Key> =>
  Object.fromEntries(keys.map((key, index) => [key, values[index]])) as RuleParameters<Key>;

/** Such as `s-S:6:40`: how the command line asks for a rule with these parameters. */
export const specOf = ({ name, keys }: Pick<Rule, 'name' | 'keys'>, parameters: RuleParameters): string =>
  [name, ...keys.map((key) => parameters[key])].join(':');
