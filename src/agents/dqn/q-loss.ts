// The duelling head (Wang et al., 2016), and its loss. A row of outputs is each choice's advantage, then the state's value.
import { largestAt } from '../learned/action-rule.js';
import type { Inputs } from '../training/training-envs.js';
import { groupedSquaredLoss } from '../training/value-loss.js';
import type { Transitions } from './replay.js';

/** The largest of many noisy values for ordering nothing would be too high, and make spare stock look cheap. */
export function bestChoice(outputs: Float32Array, inputs: Inputs, row: number, choices: number): number {
  return largestAt(outputs, row * (choices + 1), choices, inputs.idleChoices[row]);
}

/** The state's value, less what `choice` falls short of the `best` choice. */
function qValue(
  outputs: Float32Array,
  inputs: Inputs,
  row: number,
  choices: number,
  choice: number,
  best: number,
): number {
  const at = row * (choices + 1);
  return (
    inputs.valueUnits[row] * outputs[at + choices] +
    inputs.effectUnits[row] * (outputs[at + choice] - outputs[at + best])
  );
}

/**
 * The discounted value of what follows each transition, from two networks' outputs for the next states: one picks the
 * action, and the other judges it. In double Q (van Hasselt et al., 2016) they are the online and the target network.
 */
export function futureValues(
  picking: Float32Array,
  judging: Float32Array,
  { after, continues }: Transitions,
  { choices, gamma }: { choices: number; gamma: number },
): Float64Array {
  const futures = new Float64Array(continues.length);
  for (let row = 0; row < futures.length; row++) {
    if (!continues[row]) continue;
    const picked = bestChoice(picking, after, row, choices);
    futures[row] = gamma * qValue(judging, after, row, choices, picked, bestChoice(judging, after, row, choices));
  }
  return futures;
}

/** The squared error of Q against reward + future. Its derivative by each output goes into the zeroed `gradient`. */
export function qLoss(
  outputs: Float32Array,
  gradient: Float32Array,
  { before, actions, rewards }: Transitions,
  futures: Float64Array,
  { choices, groupSize }: { choices: number; groupSize: number },
): { loss: number; meanQ: number } {
  const rows = actions.length;
  const best = new Int32Array(rows);
  const errors = new Float64Array(rows);
  let meanQ = 0;
  for (let row = 0; row < rows; row++) {
    best[row] = bestChoice(outputs, before, row, choices);
    const q = qValue(outputs, before, row, choices, actions[row], best[row]);
    errors[row] = q - rewards[row] - futures[row];
    meanQ += q / rows;
  }
  const loss = groupedSquaredLoss(errors, before, groupSize);
  for (let row = 0; row < rows; row++) {
    const at = row * (choices + 1);
    gradient[at + choices] = errors[row] * before.valueUnits[row];
    gradient[at + actions[row]] += errors[row] * before.effectUnits[row];
    gradient[at + best[row]] -= errors[row] * before.effectUnits[row];
  }
  return { loss, meanQ };
}
