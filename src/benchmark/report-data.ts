// All that a benchmark's page shows.

import type { Purpose } from '../dgp/random.js';
import type { DemandSource } from '../dgp/sources.js';
import type { ActionCurves, EpisodeDisplay } from '../env/display.js';
import type { AnyPolicyLike } from '../env/policy.js';
import type { Population } from '../env/setting-picker.js';
import type { TracedPeriod } from '../env/trace.js';
import { InputError, show } from '../errors.js';
import { pickerFor, resolveSetting } from '../problems/problem-of.js';
import { Entrants } from './entrants.js';
import { evaluateAny } from './evaluate.js';
import { type Episode, mostOrdinary, traceEpisode } from './example-episode.js';
import { displayOf } from './plain-display.js';
import { type AnyEvaluation, allResults, type LearningCurve } from './result.js';

export interface Learning {
  /** The agent's name in the evaluation, which has a number added if a rival had taken it. */
  agent: string;
  curve: LearningCurve;
  /** The cost of the policies that have a role, on the curve's own validation episodes. */
  yardsticks: { name: string; cost: number }[];
}

/** One of an evaluation's episodes, as each policy played it. */
export interface ExampleEpisode extends Episode, EpisodeDisplay {
  purpose: Purpose;
  traces: TracedPeriod[][];
}

export interface ReportData {
  evaluation: AnyEvaluation;
  example: ExampleEpisode;
  actions: ActionCurves;
  learning?: Learning;
}

/** The first three must be those of the evaluation. */
export interface ReportContext {
  population?: Population;
  source?: DemandSource;
  purpose?: Purpose;
  curve?: LearningCurve;
}

/** `given` holds the evaluation's policies and then its references, unless those were implied. */
export async function reportData(
  evaluation: AnyEvaluation,
  given: readonly AnyPolicyLike[],
  { population, source, purpose = 'test', curve }: ReportContext = {},
): Promise<ReportData> {
  if (evaluation.populationSize !== population?.items.length)
    throw new InputError('The report needs the `population` that the evaluation had. Pass both the same options.');
  const picker = pickerFor(resolveSetting(evaluation.config), { population });
  const luck = { seed: evaluation.seed, purpose, source };
  const episode = mostOrdinary(picker, luck, evaluation.episodes);

  const studied = evaluation.policies.length;
  const references = given.length === studied && evaluation.references ? undefined : given.slice(studied);
  const baseline = references && allResults(evaluation).length === given.length ? evaluation.baseline : undefined;
  const entrants = new Entrants(picker, episode.config, given.slice(0, studied), { references, source, baseline });
  const results = allResults(evaluation);
  const places = results.map(({ name }) => {
    if (entrants.names.includes(name)) return entrants.names.indexOf(name);
    throw new InputError(
      `The evaluation has ${show(name)}, but the report was given ${show(entrants.names)}. Pass both the same policies and options.`,
    );
  });
  const made = entrants.madeFor(episode.config);
  const policies = places.map((place) => made[place]);

  const display = displayOf(picker.problem);
  const traces = traceEpisode(picker, luck, episode, policies);
  const data = {
    evaluation,
    example: { ...episode, ...display.episode(episode.config), purpose, traces },
    actions: display.actionCurves(episode.config, policies, traces.flat()),
  };
  if (!curve?.points.length) return data;

  const chosen = [...results.keys()].filter((index) => results[index].role);
  // A policy that is made already need not be tuned or solved again.
  const rivals = chosen.map((index) => (picker.varies || source ? entrants.given : made)[places[index]]);
  const options = { seed: curve.seed, episodes: curve.episodes, population, source, references: [] };
  const scored = rivals.length > 0 && (await evaluateAny(picker.base, rivals, { ...options, purpose: 'validation' }));
  const yardsticks = (scored ? scored.policies : []).map(({ cost }, at) => ({
    name: results[chosen[at]].name,
    cost: cost.mean,
  }));
  const agent = evaluation.policies.findLast(({ name }) => name === curve.name || name.startsWith(`${curve.name} (`));
  return { ...data, learning: { agent: (agent ?? results[0]).name, curve, yardsticks } };
}
