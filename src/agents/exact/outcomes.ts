// All that chance can do in one period, as a finite list.
import { type DemandConfig, drifts, extraDemandFields, hasSeasonOrTrend } from '../../dgp/demand-config.js';
import { fitTwoMoments } from '../../dgp/two-moment-fit.js';
import type { Problem } from '../../env/problem.js';
import type { Setting } from '../../env/setting.js';
import { InputError } from '../../errors.js';

export const MOST_OUTCOMES = 100_000;
/** The probability of the demands left out of each stream. */
const CUT_OFF = 1e-9;

export interface Outcome {
  /** A demand for each stream, then the other draws. */
  readonly values: readonly number[];
  readonly probability: number;
}

type Masses = [value: number, probability: number][];

const tooMany = (): InputError =>
  new InputError(
    `The exact solver tries every outcome of a period's chance, and there are more than ${MOST_OUTCOMES}. ` +
      'Count demand in larger units, or compare with tuned.',
  );

/** From the mean outwards, always to the likelier side. */
function demandMasses({ mean, sd, probabilities }: DemandConfig): Masses {
  if (probabilities) return probabilities.map((probability, value) => [value, probability]);
  if (sd === 0) return [[mean, 1]];
  const { pmf } = fitTwoMoments(mean, sd * sd);
  const masses: Masses = [];
  let [below, above] = [Math.floor(mean), Math.floor(mean) + 1];
  for (let total = 0; total < 1 - CUT_OFF; total += masses[masses.length - 1][1]) {
    if (masses.length > MOST_OUTCOMES) throw tooMany();
    const value = below >= 0 && pmf(below) >= pmf(above) ? below-- : above++;
    masses.push([value, pmf(value)]);
  }
  return masses.sort(([first], [second]) => first - second);
}

export function outcomesOf(problem: Problem, setting: Setting): Outcome[] {
  const demands = problem.demands?.(setting) ?? [setting.demand];
  const seasonal = demands.find(hasSeasonOrTrend);
  if (seasonal) {
    throw new InputError(
      `The exact solver needs the same demand in every period. Leave out \`demand.${extraDemandFields(seasonal)[0]}\`, or compare with tuned.`,
    );
  }
  const drifting = demands.find(drifts);
  if (drifting) {
    const field = drifting.alpha > 0 ? 'alpha' : 'beta';
    const cause = problem.demands ? `${field} of every stream` : `\`demand.${field}\``;
    throw new InputError(
      `The exact solver needs demand that does not drift. Set ${cause} to 0, or compare with tuned.`,
    );
  }
  const draws = Object.entries(problem.draws?.(setting) ?? {}).map(([name, draw]): Masses => {
    if (draw !== 'uniform') return draw.map((probability, value) => [value, probability]);
    throw new InputError(
      `The exact solver tries every outcome, and the draw ${name} is 'uniform'. Give it a list of probabilities, or compare with tuned.`,
    );
  });
  let outcomes: Outcome[] = [{ values: [], probability: 1 }];
  for (const source of [...demands, ...draws]) {
    const masses = (Array.isArray(source) ? source : demandMasses(source)).filter(([, mass]) => mass > 0);
    if (outcomes.length * masses.length > MOST_OUTCOMES) throw tooMany();
    const total = masses.reduce((sum, [, mass]) => sum + mass, 0);
    outcomes = outcomes.flatMap(({ values, probability }) =>
      masses.map(([value, mass]) => ({ values: [...values, value], probability: (probability * mass) / total })),
    );
  }
  return outcomes;
}
