import type { Optimum, Problem } from '../../env/problem.js';
import { InputError, show } from '../../errors.js';

export function exactOptimum(problem: Problem): Optimum {
  const reason = `The problem ${show(problem.name)} has no solver of its own. Compare with tuned.`;
  return {
    whyNot: () => reason,
    make() {
      throw new InputError(reason);
    },
  };
}
