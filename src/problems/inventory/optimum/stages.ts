import type { Curves } from '../../../agents/baselines/lead-time/curves.js';
import type { Config } from '../config.js';

/**
 * Under backorders an episode's orders add up to the position after the last one, plus demand that no policy changes.
 * So the unit cost is a charge on that position alone. In an ongoing problem there is no last order.
 */
export const finalCharge = ({ episodeEnd, unitCost = 0 }: Config): number =>
  episodeEnd === 'terminate' ? unitCost : 0;

/** Every stage up to this one is kept. Beyond it the curves change slowly, and one stage in 32 or so stands for all. */
const ALL_KEPT = 128;

function keptStage(stage: number): number {
  if (stage <= ALL_KEPT) return stage;
  const spacing = 2 ** (Math.floor(Math.log2(stage)) - 5);
  return stage - (stage % spacing);
}

/** A recursion back from the horizon. Stage n is the period from which n orders can still arrive in time. */
export class Stages {
  private readonly kept: Curves[] = [];

  /** `stepper` makes the function from one stage's values to the next. That holds much memory, so it is not kept. */
  constructor(
    last: Curves,
    private readonly stepper: () => (later: Float64Array) => Float64Array,
  ) {
    this.kept[1] = last;
  }

  get bytes(): number {
    return this.kept.reduce((sum, { values }) => sum + values.byteLength, 0);
  }

  /** Solves as far back as it must. Stages do not depend on the episode's length, so longer episodes just add some. */
  at(stage: number): Curves {
    const wanted = keptStage(stage);
    const { kept } = this;
    if (wanted >= kept.length) {
      const step = this.stepper();
      for (let next = kept.length, values = kept[next - 1].values; next <= wanted; next++) {
        values = step(values);
        if (keptStage(next) === next) kept[next] = { ...kept[1], values };
      }
    }
    return kept[wanted];
  }
}
