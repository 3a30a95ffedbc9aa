// Who plays in an evaluation, under which name and in which role.
import { optimal } from '../agents/optimal.js';
import type { DemandSource } from '../dgp/sources.js';
import { type AnyPolicy, type AnyPolicyLike, policyFor, type Role } from '../env/policy.js';
import type { Setting } from '../env/setting.js';
import type { SettingPicker } from '../env/setting-picker.js';
import { InputError, show } from '../errors.js';
import { suggest } from '../validate.js';
import { holderOf, offersOf } from './yardsticks.js';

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
export function whyNoRole(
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
  readonly baseline: number;
  /** For each policy that is a rule with one set of parameters, those, in the form that --policies takes. */
  readonly rules: (string | undefined)[];
  readonly given: AnyPolicyLike[];
  private readonly first: AnyPolicy[];
  private readonly remarks: string[] = [];
  /** For each policy, why it has lost its role. */
  private readonly doubts: (string | undefined)[] = [];

  constructor(
    private readonly picker: SettingPicker,
    private readonly firstSetting: Setting,
    studied: readonly AnyPolicyLike[],
    private readonly options: Options,
  ) {
    const { references, source } = options;
    this.given = [...studied];
    this.first = studied.map((policy) => policyFor(policy, firstSetting, source));
    for (const reference of references ?? []) this.addReference(reference);
    if (!references && picker.base.problem) this.addYardsticks();
    this.names = distinctNames(this.first.map(({ name }) => name));
    this.baseline = baselineIndex(this.names, options.baseline, this.roles);
    this.rules = this.first.map((policy) => (picker.varies ? undefined : (policy as { spec?: string }).spec));
    for (const [index, policy] of this.first.entries()) {
      if (source?.recorded && policy.forSource)
        this.remarks.push(
          `${this.names[index]} was tuned on the very recording that it is scored on, which flatters it. A backtest keeps the two apart.`,
        );
    }
  }

  /** At most one is the optimum, and one the baseline. */
  get roles(): (Role | undefined)[] {
    const claims = this.first.map(({ role }, at) => ({
      name: this.names[at],
      role: this.doubts[at] ? undefined : role,
    }));
    return claims.map((claim) =>
      claim.role === 'bound' || (claim.role && holderOf(claim.role, claims, this.picker.problem) === claim)
        ? claim.role
        : undefined,
    );
  }

  /** What a reader of the results must know, such as why a yardstick is missing. */
  get notes(): string[] {
    const demoted = this.doubts.flatMap((reason, at) =>
      reason ? [`${this.names[at]} is played as an ordinary policy, and is no yardstick here. ${reason}`] : [],
    );
    return [...this.remarks, ...demoted];
  }

  madeFor(setting: Setting): AnyPolicy[] {
    if (setting === this.firstSetting) return this.first;
    return this.given.map((policy) => policyFor(policy, setting, this.options.source));
  }

  /** A policy that is no optimum or bound in some setting loses that role. */
  doubt(reasons: readonly (string | undefined)[]): void {
    for (const [at, reason] of reasons.entries()) this.doubts[at] ??= reason;
  }

  private addReference(reference: AnyPolicyLike): void {
    const { source, baseline } = this.options;
    // Under a source, the optimum need not be solved to know that it does not apply.
    const isRuledOut = source && reference === optimal && baseline !== 'optimal';
    const policy = isRuledOut ? undefined : policyFor(reference, this.firstSetting, source);
    const name = policy?.name ?? 'optimal';
    const reason = name !== baseline && whyNoRole(policy ?? { role: 'optimum' }, this.firstSetting, source);
    if (reason || !policy) this.remarks.push(`${name} is left out. ${reason}`);
    else {
      this.given.push(reference);
      this.first.push(policy);
    }
  }

  /** The problem's baseline and optimum, unless a studied policy has their role already. */
  private addYardsticks(): void {
    for (const { name, make, role, whyLeftOut } of offersOf(this.picker.problem)) {
      if (!role || this.first.some((policy) => policy.role === role)) continue;
      try {
        const reason = whyLeftOut(this.picker, 'List it');
        if (reason) throw new InputError(reason);
        this.addReference(make);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.remarks.push(`${name} is left out. ${error.message.replaceAll('`', '')}`);
      }
    }
  }
}
