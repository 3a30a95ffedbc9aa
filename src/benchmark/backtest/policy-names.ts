import { InputError, show } from '../../errors.js';
import type { Policy, PolicyLike } from '../../problems/inventory/observation.js';

export function assertPolicies(policies: readonly PolicyLike[]): void {
  if (Array.isArray(policies) && policies.length > 0) return;
  throw new InputError(`The policies must be a list of at least one, such as [s1b, s2], not ${show(policies)}.`);
}

/** As in `evaluate`, a second `ppo` becomes `ppo (2)`. */
export function namesOf(policies: readonly Policy[]): string[] {
  const names: string[] = [];
  for (const { name } of policies) {
    let copy = 1;
    const numbered = (): string => (copy === 1 ? name : `${name} (${copy})`);
    while (names.includes(numbered())) copy++;
    names.push(numbered());
  }
  return names;
}
