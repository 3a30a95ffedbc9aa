import { type FitOptions, scoresOf, startFit } from '../../data/fit/fit-histories.js';
import type { ItemHistory } from '../../data/fit/item-history.js';
import type { Fit } from '../../data/fit/result.js';
import type { Crew } from '../crew.js';

export interface ScoringPlan {
  kind: 'scores';
}

/** What `fitHistories` gives, on the threads of `crew`, which stay for the replay. */
export async function sharedFit(crew: Crew, histories: readonly ItemHistory[], options: FitOptions): Promise<Fit> {
  const { toScore, finish } = startFit(histories, options);
  const scores = new Array<number[] | undefined>(toScore.length);
  await crew.carryOut({
    plan: { kind: 'scores' } satisfies ScoringPlan,
    policies: [],
    jobs: toScore,
    run: scoresOf,
    done(result, index) {
      scores[index] = result;
    },
    moreFollows: true,
  });
  return finish((index) => scores[index]);
}
