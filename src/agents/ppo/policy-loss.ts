import type { ActionDistribution } from './action-distributions.js';

/** What the policy did during a roll-out, one row a transition. */
export interface Choices {
  actions: Float32Array;
  /** Of each action, when it was drawn. */
  logProbabilities: Float32Array;
  advantages: Float64Array;
}

/** Means over a minibatch. */
export interface PolicyMeasures {
  policyLoss: number;
  entropy: number;
  /** From the roll-out's policy to the present one, by the estimator ratio - 1 - log ratio. */
  kl: number;
  clipFraction: number;
}

/**
 * PPO's clipped objective on the given `rows` of a roll-out, for which the actor now gives `outputs`. The loss is
 * policyLoss - entropyWeight × entropy, where policyLoss is the mean of -min(ratio × advantage, clip(ratio) × advantage).
 * Its derivative by each output goes into `gradient`.
 */
export function clippedPolicyLoss(
  outputs: Float32Array,
  gradient: Float32Array,
  distribution: ActionDistribution,
  { actions, logProbabilities, advantages }: Choices,
  rows: Int32Array,
  { clip, entropyWeight }: { clip: number; entropyWeight: number },
): PolicyMeasures {
  const means = { policyLoss: 0, entropy: 0, kl: 0, clipFraction: 0 };
  const share = 1 / rows.length;
  for (let index = 0; index < rows.length; index++) {
    const from = rows[index] * distribution.actionSize;
    const advantage = advantages[rows[index]];
    const at = index * distribution.width;
    distribution.read(outputs, at);
    const logRatio = distribution.logProbability(actions, from) - logProbabilities[rows[index]];
    const ratio = Math.exp(logRatio);
    const clipped = Math.min(1 + clip, Math.max(1 - clip, ratio));
    const isHeld = clipped * advantage < ratio * advantage;
    distribution.writeGradient(
      actions,
      from,
      isHeld ? 0 : -share * ratio * advantage,
      -share * entropyWeight,
      gradient,
      at,
    );
    means.policyLoss -= share * (isHeld ? clipped : ratio) * advantage;
    means.entropy += share * distribution.entropy();
    means.kl += share * (ratio - 1 - logRatio);
    means.clipFraction += clipped === ratio ? 0 : share;
  }
  return means;
}
