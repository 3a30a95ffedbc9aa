// All that a benchmark's page shows, as plain data.

import type { Population } from '../env/setting-picker.js';
import type { PolicyLike } from '../problems/inventory/observation.js';
import { evaluate } from './evaluate.js';
import { type ExampleEpisode, exampleEpisode } from './example-episode.js';
import { type OrderCurve, orderCurves } from './order-curves.js';
import { allResults, type Evaluation, type LearningCurve } from './result.js';

export interface Learning {
  /** The agent's name in the evaluation, which has a number added if a rival had taken it. */
  agent: string;
  curve: LearningCurve;
  /** The cost of `s2` and of `optimal`, where they were evaluated, on the curve's own validation episodes. */
  yardsticks: { name: string; cost: number }[];
}

export interface ReportData {
  evaluation: Evaluation;
  example: ExampleEpisode;
  orderCurves: OrderCurve[];
  learning?: Learning;
}

/** `given` holds the evaluation's policies and then its references. */
export async function reportData(
  evaluation: Evaluation,
  given: readonly PolicyLike[],
  { population, curve }: { population?: Population; curve?: LearningCurve } = {},
): Promise<ReportData> {
  const { example, policies } = exampleEpisode(evaluation, given, population);
  const data = { evaluation, example, orderCurves: orderCurves(example.config, policies) };
  if (!curve?.points.length) return data;

  const results = allResults(evaluation);
  const chosen = given.filter((_, index) => ['s2', 'optimal'].includes(results[index].name));
  const options = { seed: curve.seed, episodes: curve.episodes, purpose: 'validation', population } as const;
  const scored = chosen.length > 0 ? (await evaluate(evaluation.config, chosen, options)).policies : [];
  const yardsticks = scored.map(({ name, cost }) => ({ name, cost: cost.mean }));
  const agent = evaluation.policies.findLast(({ name }) => name === curve.name || name.startsWith(`${curve.name} (`));
  return { ...data, learning: { agent: (agent ?? results[0]).name, curve, yardsticks } };
}
