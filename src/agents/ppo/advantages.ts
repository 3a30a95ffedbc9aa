// Generalised advantage estimation (Schulman et al., 2016). Row step × lanes + lane of a roll-out is one transition.

export interface Outcomes {
  rewards: Float32Array;
  /** 1 where an episode ended. */
  ended: Uint8Array;
  /** The critic's value before each transition, and then after each lane's last. */
  values: Float64Array;
}

/** Fills in `returns` and `advantages`. Returns the share of the returns' variance that the critic explains. */
export function estimateAdvantages(
  { rewards, ended, values }: Outcomes,
  { gamma, lambda }: { gamma: number; lambda: number },
  returns: Float64Array,
  advantages: Float64Array,
): number {
  const rows = rewards.length;
  const lanes = values.length - rows;
  for (let row = rows - 1; row >= 0; row--) {
    const later = row + lanes < rows ? advantages[row + lanes] : 0;
    const future = ended[row] ? 0 : gamma * (values[row + lanes] + lambda * later);
    returns[row] = rewards[row] + future;
    advantages[row] = returns[row] - values[row];
  }
  return 1 - moments(advantages).variance / (moments(returns).variance || 1);
}

/** In place: takes out each group's mean, measures each row in its own unit, and ends with mean 0 and sd 1. */
export function standardise(advantages: Float64Array, units: Float32Array, groupSize: number): void {
  const rows = advantages.length;
  // A group met the same demand, so its mean advantage is luck and not merit.
  for (let first = 0; first < rows; first += groupSize) {
    let luck = 0;
    for (let row = first; groupSize > 1 && row < first + groupSize; row++) luck += advantages[row] / groupSize;
    for (let row = first; row < first + groupSize; row++) advantages[row] = (advantages[row] - luck) / units[row];
  }
  const { mean, variance } = moments(advantages);
  const spread = Math.sqrt(variance) + 1e-8;
  for (let row = 0; row < rows; row++) advantages[row] = (advantages[row] - mean) / spread;
}

function moments(values: Float64Array): { mean: number; variance: number } {
  let sum = 0;
  let squares = 0;
  for (let index = 0; index < values.length; index++) {
    sum += values[index];
    squares += values[index] * values[index];
  }
  const mean = sum / values.length;
  return { mean, variance: Math.max(0, squares / values.length - mean * mean) };
}
