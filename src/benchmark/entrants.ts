// Who plays in an evaluation, under which name and in which role.
import { optimal, solverFor } from '../agents/optimal.js';
import { tuned } from '../agents/tuning/tuned.js';
import type { DemandSource } from '../dgp/sources.js';
import { type AnyPolicy, type AnyPolicyLike, policyFor, type Role } from '../env/policy.js';
import type { Setting } from '../env/setting.js';
import type { SettingPicker } from '../env/setting-picker.js';
import { InputError, show } from '../errors.js';
import { suggest } from '../validate.js';

/** Two agents are both called `ppo`; the second becomes `ppo (2)`. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  for (const name of names) {
    let free = name;
    for (let copy = 2; taken.has(free); copy++) free = `${name} (${copy})`;
    taken.add(free);
  }
  return [...taken];
}

/** The policy named, or else the one whose role it is, or else the first. */
export function baselineIndex(
  names: readonly string[],
  baseline?: string,
  roles: readonly (Role | undefined)[] = [],
): number {
  if (baseline === undefined) return Math.max(0, roles.indexOf('baseline'));
  if (names.includes(baseline)) return names.indexOf(baseline);
  throw new InputError(
    `\`baseline\` is ${show(baseline)}, which is not among the policies. ${suggest(baseline, names)}`,
  );
}

/** Why a policy is not the optimum or the bound that it says it is, or undefined. */
function whyNoRole(
  policy: Pick<AnyPolicy, 'role' | 'holdsIn'>,
  setting: Setting,
  source?: DemandSource,
): string | undefined {
  if (policy.role !== 'optimum' && policy.role !== 'bound') return undefined;
  const what = policy.role === 'optimum' ? 'the optimum' : 'a bound';
  if (source) return `It is ${what} only for the built-in demand process, and this demand comes from a source.`;
  return policy.holdsIn?.(setting) === false ? `It is ${what} of another setting than the one played.` : undefined;
}

interface Options {
  references?: readonly AnyPolicyLike[];
  baseline?: string;
  source?: DemandSource;
}

/** The studied policies, then those references that apply. */
export class Entrants {
  readonly names: string[];
  readonly roles: (Role | undefined)[];
  readonly baseline: number;
  /** What a reader of the results must know, such as why a yardstick is missing. */
  readonly notes: string[] = [];
  /** For each policy that is a rule with one set of parameters, those, in the form that --policies takes. */
  readonly rules: (string | undefined)[];
  readonly given: AnyPolicyLike[];
  private readonly first: AnyPolicy[];

  constructor(
    picker: SettingPicker,
    private readonly firstSetting: Setting,
    studied: readonly AnyPolicyLike[],
    private readonly options: Options,
  ) {
    const { references, source } = options;
    this.given = [...studied];
    this.first = studied.map((policy) => policyFor(policy, firstSetting, source));
    for (const reference of references ?? []) this.addReference(reference);
    if (!references && picker.base.problem) this.addYardsticks(picker);
    this.names = distinctNames(this.first.map(({ name }) => name));
    this.roles = this.first.map(({ role }) => role);
    this.baseline = baselineIndex(this.names, options.baseline, this.roles);
    this.rules = this.first.map((policy) => (picker.varies ? undefined : (policy as { spec?: string }).spec));
    for (const [index, policy] of this.first.entries()) {
      if (source?.recorded && policy.forSource)
        this.notes.push(
          `${this.names[index]} was tuned on the very recording that it is scored on, which flatters it. A backtest keeps the two apart.`,
        );
    }
  }

  /** The policies for one setting. Any that is no optimum or bound there loses that role. */
  madeFor(setting: Setting): AnyPolicy[] {
    const { source } = this.options;
    const made =
      setting === this.firstSetting ? this.first : this.given.map((policy) => policyFor(policy, setting, source));
    for (const [index, policy] of made.entries()) {
      const reason = this.roles[index] && whyNoRole(policy, setting, source);
      if (!reason) continue;
      this.roles[index] = undefined;
      this.notes.push(`${this.names[index]} is played as an ordinary policy, and is no yardstick here. ${reason}`);
    }
    return made;
  }

  private addReference(reference: AnyPolicyLike): void {
    const { source, baseline } = this.options;
    // Under a source, the optimum need not be solved to know that it does not apply.
    const isRuledOut = source && reference === optimal && baseline !== 'optimal';
    const policy = isRuledOut ? undefined : policyFor(reference, this.firstSetting, source);
    const name = policy?.name ?? 'optimal';
    const reason = name !== baseline && whyNoRole(policy ?? { role: 'optimum' }, this.firstSetting, source);
    if (reason || !policy) this.notes.push(`${name} is left out. ${reason}`);
    else {
      this.given.push(reference);
      this.first.push(policy);
    }
  }

  /** `tuned` and `optimal`, unless a studied policy has their role already. */
  private addYardsticks({ problem, extremes }: SettingPicker): void {
    const lacks = (role: Role): boolean => this.first.every((policy) => policy.role !== role);
    const tryToAdd = (name: string, reference: AnyPolicyLike, reason?: string): void => {
      try {
        if (reason) throw new InputError(reason);
        this.addReference(reference);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.notes.push(`${name} is left out. ${error.message.replaceAll('`', '')}`);
      }
    };
    const isOne = extremes.length === 1;
    const each = isOne ? undefined : 'It would have to be found anew for every item. List it to have it all the same.';
    const isSlow = isOne && solverFor(extremes[0]).isSlow?.(extremes);
    if (problem.rules.length > 0 && lacks('baseline')) tryToAdd('tuned', tuned, each);
    if (lacks('optimum'))
      tryToAdd('optimal', optimal, isSlow ? 'It would take long to solve. List it to have it all the same.' : each);
  }
}
