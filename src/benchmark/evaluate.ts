// Paired evaluation: every policy on the same luck.

import { z } from 'zod';
import type { optimal } from '../agents/optimal.js';
import type { tuned } from '../agents/tuning/tuned.js';
import { hasSeasonOrTrend, hasTrend } from '../dgp/demand-config.js';
import { PURPOSES, type Purpose } from '../dgp/random.js';
import { type Seed, seedSchema } from '../dgp/seeds.js';
import type { ProblemPolicy, ProblemSetting } from '../env/define/definition.js';
import type { AnyPolicyLike } from '../env/policy.js';
import { emptyRollOut, gather, type RollOut } from '../env/roll-out.js';
import { episodeLength, type Setting } from '../env/setting.js';
import { type EpisodeOptions, episodeOptionFields } from '../env/setting-picker.js';
import { DYNAMICS_VERSION } from '../env/simulator.js';
import { InputError, show } from '../errors.js';
import type { ConfigInput } from '../problems/inventory/config.js';
import type { PolicyLike } from '../problems/inventory/observation.js';
import { pickerFor, resolveSetting } from '../problems/problem-of.js';
import { oneOf, trueOrFalse, validate, wholeIn } from '../validate.js';
import { Crew } from './crew.js';
import { Entrants } from './entrants.js';
import { episodeJobs, episodePlayer, fieldsOf } from './play-episodes.js';
import { type AnyEvaluation, type Evaluation, RESULT_VERSION, summarise } from './result.js';

export interface EvaluateOptions<Like = PolicyLike> extends Omit<EpisodeOptions, 'ranges'> {
  /** Default 10,000. */
  episodes?: number;
  /** Default 0. */
  seed?: Seed;
  /** The name of the policy that the others are compared with. Default: the problem's baseline if it is there, else the first. */
  baseline?: string;
  /**
   * Policies to compare against that are not under study, such as `s2` and `optimal`. They get a list of their own.
   * Default: none for a plain config; for any other problem `tuned` and `optimal`, where they apply.
   */
  references?: readonly Like[];
  /** Default 'test'. Tune on 'validation', so that the test demand stays unseen. */
  purpose?: Purpose;
  /** Also return each episode's cost. */
  episodeCosts?: boolean;
  /** Also return every period of this many episodes, from the first on. */
  traces?: number;
  onProgress?: (episodesDone: number) => void;
}

const MOST_POLICY_EPISODES = 5e7;
const MOST_TRACE_ROWS = 5e6;

const optionsSchema = z.strictObject({
  source: episodeOptionFields.source,
  population: episodeOptionFields.population,
  episodes: wholeIn(2, 1e7).default(10_000),
  seed: seedSchema.default(0),
  baseline: z.string().optional(),
  references: z.array(z.custom<AnyPolicyLike>()).optional(),
  purpose: oneOf(PURPOSES).default('test'),
  episodeCosts: trueOrFalse.default(false),
  traces: wholeIn(0, 1e7).default(0),
  onProgress: z
    .custom<(episodesDone: number) => void>((value) => typeof value === 'function', { error: 'a function' })
    .optional(),
});

/** `tracesOption` is the option that the message tells the user to lower. */
export function assertSize(
  setting: Setting,
  policies: number,
  episodes: number,
  traces: number,
  tracesOption = 'traces',
): void {
  if (episodes * policies > MOST_POLICY_EPISODES) {
    throw new InputError(
      `${policies} policies on ${episodes} episodes pass the limit of 5e7 in all. Lower \`episodes\`.`,
    );
  }
  const rows = Math.min(traces, episodes) * episodeLength(setting) * policies;
  if (rows > MOST_TRACE_ROWS)
    throw new InputError(`The traces would have ${rows} rows, and the limit is 5e6. Lower \`${tracesOption}\`.`);
}

type ProblemPolicyLike<Whole extends ProblemSetting> =
  ProblemPolicy<Whole> | ((setting: Whole) => ProblemPolicy<Whole>) | typeof optimal | typeof tuned;

/** Plays every policy on the same demand, and gives costs and paired differences with their standard errors. */
export function evaluate<Whole extends ProblemSetting>(
  setting: Whole,
  policies: readonly ProblemPolicyLike<NoInfer<Whole>>[],
  options?: EvaluateOptions<ProblemPolicyLike<NoInfer<Whole>>>,
): Promise<AnyEvaluation<Whole>>;
export function evaluate(
  config: ConfigInput,
  policies: readonly PolicyLike[],
  options?: EvaluateOptions,
): Promise<Evaluation>;
export function evaluate(
  input: unknown,
  policies: readonly AnyPolicyLike[],
  options?: EvaluateOptions<AnyPolicyLike>,
): Promise<AnyEvaluation> {
  return evaluateAny(input, policies, options);
}

/** The same, for code that serves all problems. */
export async function evaluateAny(
  input: unknown,
  studied: readonly AnyPolicyLike[],
  options: EvaluateOptions<AnyPolicyLike> = {},
): Promise<AnyEvaluation> {
  return (await playEvaluation(input, studied, options)).evaluation;
}

/** The evaluation, and the sums of each episode that it was made from. */
export async function playEvaluation(
  input: unknown,
  studied: readonly AnyPolicyLike[],
  options: EvaluateOptions<AnyPolicyLike>,
  crew = new Crew(),
): Promise<{ evaluation: AnyEvaluation; played: RollOut }> {
  const config = resolveSetting(input);
  const given = validate(optionsSchema, options, 'the evaluation options');
  const { episodes, seed, purpose, source, population, traces } = given;
  if (!Array.isArray(studied) || studied.length === 0) {
    throw new InputError(`The policies must be a list of at least one, such as [s2(config)], not ${show(studied)}.`);
  }
  assertSize(config, studied.length + (given.references?.length ?? 0), episodes, traces);

  const picker = pickerFor(config, { population });
  const { problem, engine } = picker;
  const plan = { kind: 'episodes', fields: fieldsOf(config), population, source, seed, purpose, traces } as const;
  const jobs = episodeJobs(picker, plan, episodes);
  const entrants = new Entrants(picker, picker.extremes[jobs[0].item], studied, given);
  const whole = emptyRollOut(episodes, entrants.names.length, engine.shape.costParts.length);
  let done = 0;
  await crew.carryOut({
    plan,
    policies: entrants.given,
    jobs,
    run: episodePlayer(plan, picker, (setting) => entrants.madeFor(setting)),
    done({ played, doubts }, at) {
      gather(whole, played, jobs[at].episodes);
      entrants.doubt(doubts);
      done += jobs[at].episodes.length;
      given.onProgress?.(done);
    },
  });

  const { names, baseline, notes } = entrants;
  const demands = picker.extremes.flatMap((setting) => problem.demands?.(setting) ?? setting.demand);
  const results = summarise(entrants, whole, config, engine.shape);
  whole.policies.forEach(({ cost, trace }, index) => {
    if (given.episodeCosts) results[index].episodeCosts = Array.from(cost, (total) => total / config.periods);
    if (traces > 0) results[index].trace = trace.sort((a, b) => a.episode - b.episode || a.period - b.period);
  });
  const evaluation = {
    version: RESULT_VERSION,
    dynamicsVersion: DYNAMICS_VERSION,
    problem: problem.name,
    config,
    seed,
    episodes,
    baseline: names[baseline],
    ...(population && { populationSize: population.items.length }),
    ...((config.demand.liftVariance || demands.some(hasSeasonOrTrend)) && { lifts: whole.lifts }),
    ...(demands.some(hasTrend) && { floorHits: whole.floorHits }),
    ...(notes.length > 0 && { notes }),
    policies: results.slice(0, studied.length),
    ...(results.length > studied.length && { references: results.slice(studied.length) }),
  };
  return { evaluation, played: whole };
}
