import { InputError } from '../../errors.js';
import { weightCount } from '../learned/weights.js';

interface Sizes {
  hidden: number[];
  batchSize: number;
  envs?: number;
  groupSize?: number;
  rolloutSteps?: number;
  replaySize?: number;
}

/** Refuses hyperparameters that are each in range, but do not fit each other or the memory. */
export function assertAffordable(sizes: Sizes, featureCount = 0): void {
  const { hidden, batchSize, envs = 1, groupSize = 1, rolloutSteps = 0, replaySize = 0 } = sizes;
  if (envs % groupSize !== 0) {
    throw new InputError(
      `\`envs\` is ${envs}, which is no multiple of \`groupSize\`, ${groupSize}. Change one of them.`,
    );
  }
  const rowWidth = Math.max(16, featureCount + 6);
  const limits: [count: number, most: number, what: string, options: string][] = [
    [weightCount([rowWidth, ...hidden]), 5e6, 'weights in a network', '`hidden`'],
    [
      Math.max(batchSize, envs) * hidden.reduce((sum, width) => sum + width, 0),
      3e7,
      'activations in a batch',
      '`batchSize`, `envs` or `hidden`',
    ],
    [envs * rolloutSteps * rowWidth, 2e8, 'numbers in a roll-out', '`envs` or `rolloutSteps`'],
    [2 * replaySize * rowWidth, 4e8, 'numbers in the replay buffer', '`replaySize`'],
  ];
  for (const [count, most, what, options] of limits) {
    if (count > most) {
      throw new InputError(
        `That makes ${count.toExponential(1)} ${what}, and the limit is ${most.toExponential(0)}. Lower ${options}.`,
      );
    }
  }
}
