// How a trained network's outputs become one action.

export type ActionRule =
  /** An output from -1 to 1 for each quantity, stretched over the bounds. `size` is that of a Box of actions. */
  | { kind: 'mean'; low: number; high: number; size?: number }
  /** As 'mean' from -1 to 1, but nothing is ordered unless the output after those is above 0. */
  | { kind: 'gated' }
  /** As 'mean' from -1 to 1, and then each quantity's lot; see `toReorderPoints`. */
  | { kind: 'reorder' }
  /** The choice with the largest output. */
  | { kind: 'best'; choices: number }
  /** The outputs are the logits of an ordered menu; see `medianChoice`. */
  | { kind: 'median'; choices: number };

/** The outputs that a rule reads, for an action of so many quantities. */
export function outputsNeeded(rule: ActionRule, quantities: number): number {
  if ('choices' in rule) return rule.choices;
  if (rule.kind === 'reorder') return 2 * quantities;
  return rule.kind === 'gated' ? quantities + 1 : (rule.size ?? quantities);
}

/** The first `idle` choices all do the same, so choice 0 stands for them. */
export function largestAt(outputs: ArrayLike<number>, at: number, count: number, idle = 1): number {
  let best = 0;
  for (let choice = idle; choice < count; choice++) if (outputs[at + choice] > outputs[at + best]) best = choice;
  return best;
}

/** Writes the softmax of `probabilities.length` logits, and returns the log of the sum of their exponentials. */
export function softmax(logits: ArrayLike<number>, at: number, probabilities: Float64Array): number {
  const count = probabilities.length;
  const largest = logits[at + largestAt(logits, at, count)];
  let total = 0;
  for (let choice = 0; choice < count; choice++) {
    const shifted = logits[at + choice] - largest;
    // Most of a trained menu is far below this, and exp is the dearest step of acting.
    probabilities[choice] = shifted < -16 ? 0 : Math.exp(shifted);
    total += probabilities[choice];
  }
  for (let choice = 0; choice < count; choice++) probabilities[choice] /= total;
  return largest + Math.log(total);
}

/**
 * Turns each quantity's middle and lot into two outputs of the 'mean' kind: a level, and after all those a reorder point.
 * A quantity is ordered, up to its level, only if its reorder point would order some. The lot is a logarithm because a
 * reorder point that reached its level would do nothing, and so never be learnt back down.
 */
export function toReorderPoints(outputs: Float64Array, quantities: number): void {
  for (let index = 0; index < quantities; index++) {
    const middle = outputs[index];
    const halfLot = 0.2 * Math.exp(Math.min(3, 2 * outputs[quantities + index]));
    outputs[index] = middle + halfLot;
    outputs[quantities + index] = middle - halfLot;
  }
}

/** An output from -1 to 1 as an action between the bounds. With an open end, the output is the action. */
export function stretch(output: number, low: number, high: number): number {
  const action = Number.isFinite(high - low) ? low + 0.5 * (output + 1) * (high - low) : output;
  return Math.min(high, Math.max(low, action));
}

/**
 * Several entries of a menu can mean the same order and so split its probability, which misleads argmax. This orders
 * nothing if that has half the probability, and otherwise takes the median of the other entries.
 */
export function medianChoice(probabilities: Float64Array, orderOf: (choice: number) => number): number {
  let choice = 0;
  let nothing = 0;
  for (; choice < probabilities.length && orderOf(choice) === 0; choice++) {
    nothing += probabilities[choice];
    if (nothing >= 0.5) return 0;
  }
  for (let left = 0.5 * (1 - nothing); choice < probabilities.length - 1; choice++) {
    left -= probabilities[choice];
    if (left <= 0) break;
  }
  return choice;
}
