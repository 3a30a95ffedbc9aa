/** Training gave a number that is not finite. */
export class DivergenceError extends Error {
  override name = 'DivergenceError';
}

export interface AdamState {
  mean: Float32Array;
  square: Float32Array;
  updates: number;
}

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;

/**
 * One step of Adam (Kingma and Ba, 2015) after clipping the gradient's norm, which it returns.
 * TensorFlow.js's own Adam does not restore exactly, and a resumed run must equal an unbroken one.
 */
export function adamStep(
  values: Float32Array,
  gradient: Float32Array,
  state: AdamState,
  rate: number,
  maxNorm: number,
): number {
  let squares = 0;
  for (let at = 0; at < gradient.length; at++) squares += gradient[at] * gradient[at];
  const norm = Math.sqrt(squares);
  if (!Number.isFinite(norm)) throw new DivergenceError('the gradient is not finite');
  const clip = Math.min(1, maxNorm / norm);
  const { mean, square } = state;
  state.updates++;
  const step = (rate * Math.sqrt(1 - SQUARE_DECAY ** state.updates)) / (1 - MEAN_DECAY ** state.updates);
  for (let at = 0; at < values.length; at++) {
    const clipped = clip * gradient[at];
    // The small constants keep the moments of dead units out of the denormal range, where arithmetic is slow.
    mean[at] = MEAN_DECAY * mean[at] + (1 - MEAN_DECAY) * clipped + 1e-30;
    square[at] = SQUARE_DECAY * square[at] + (1 - SQUARE_DECAY) * clipped * clipped + 1e-30;
    values[at] -= (step * mean[at]) / (Math.sqrt(square[at]) + 1e-8);
  }
  return norm;
}
