// The policies that a problem brings to a comparison unasked, and which of several plays a role.
import { optimal, solverFor } from '../agents/optimal.js';
import { tuned } from '../agents/tuning/tuned.js';
import type { AnyPolicyLike, Role } from '../env/policy.js';
import type { Problem } from '../env/problem.js';
import type { SettingPicker } from '../env/setting-picker.js';

export interface Offer {
  /** In results, and in --policies. */
  name: string;
  make: AnyPolicyLike;
  /** A reference has one: it is played even when other policies are listed. */
  role?: Role;
  /** Why it is not played unless it is asked for. `how` says how to ask, e.g. "List it". This solves nothing. */
  whyLeftOut(picker: SettingPicker, how: string): string | undefined;
}

const slow = (isSlow: boolean | undefined, how: string): string | undefined =>
  isSlow ? `It would take long to solve. ${how} to have it all the same.` : undefined;

const anew = ({ extremes }: SettingPicker, how: string): string | undefined =>
  extremes.length > 1 ? `It would have to be found anew for every item. ${how} to have it all the same.` : undefined;

const TUNED: Offer = { name: 'tuned', make: tuned, role: 'baseline', whyLeftOut: anew };

const OPTIMAL: Offer = {
  name: 'optimal',
  make: optimal,
  role: 'optimum',
  whyLeftOut(picker, how) {
    const { extremes } = picker;
    const solver = solverFor(extremes[0]);
    return solver.whyNot(extremes[0]) ?? anew(picker, how) ?? slow(solver.isSlow?.(extremes), how);
  },
};

/** The yardsticks that the problem shows, then `tuned` unless one of those is the baseline, then `optimal`. */
export function offersOf({ yardsticks, rules }: Problem): Offer[] {
  const own = Object.entries(yardsticks)
    .filter(([, { shown }]) => shown)
    .map(
      ([name, { make, shown, isSlow }]): Offer => ({
        name,
        make,
        role: shown === 'reference' ? 'baseline' : undefined,
        whyLeftOut: ({ extremes }, how) => slow(isSlow?.(extremes), how),
      }),
    );
  return [...own, ...(rules.length > 0 && !own.some(({ role }) => role) ? [TUNED] : []), OPTIMAL];
}

/**
 * The one that plays `role`, or undefined. Several can have it, since a policy made by changing a yardstick inherits
 * it. Then it goes to the problem's own yardstick if that is among them, and else to the first.
 */
export function holderOf<Player extends { name: string; role?: Role }>(
  role: Role,
  players: readonly Player[],
  problem: Problem,
): Player | undefined {
  const own = offersOf(problem).find((offer) => offer.role === role)?.name;
  const claimants = players.filter((player) => player.role === role);
  return claimants.find(({ name }) => name === own) ?? claimants[0];
}
