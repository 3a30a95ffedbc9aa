import { z } from 'zod';
import { PURPOSES, type Purpose } from '../dgp/random.js';
import { type Seed, seedSchema } from '../dgp/seeds.js';
import { type PolicyLike, policyFor } from '../env/policy.js';
import { emptySums, type RollOut, rollOut } from '../env/roll-out.js';
import { type EpisodeOptions, episodeOptionFields, type Settings, settingsOf } from '../env/settings.js';
import { DYNAMICS_VERSION } from '../env/stock-lanes.js';
import { InputError, show } from '../errors.js';
import { type Config, type ConfigInput, episodeLength, resolveConfig } from '../problems/inventory/config.js';
import { oneOf, suggest, trueOrFalse, validate, wholeIn } from '../validate.js';
import { type Evaluation, RESULT_VERSION, summarise } from './result.js';

export interface EvaluateOptions extends Omit<EpisodeOptions, 'ranges'> {
  /** Default 10,000. */
  episodes?: number;
  /** Default 0. */
  seed?: Seed;
  /** The name of the policy that the others are compared with. Default: `s2` if it is there, else the first. */
  baseline?: string;
  /** Policies to compare against that are not under study, such as `s2` and `optimal`. They get a list of their own. */
  references?: readonly PolicyLike[];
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
/** Episodes between two turns of the event loop. */
const CHUNK = 2048;

const optionsSchema = z.strictObject({
  source: episodeOptionFields.source,
  population: episodeOptionFields.population,
  episodes: wholeIn(2, 1e7).default(10_000),
  seed: seedSchema.default(0),
  baseline: z.string().optional(),
  references: z.array(z.custom<PolicyLike>()).default([]),
  purpose: oneOf(PURPOSES).default('test'),
  episodeCosts: trueOrFalse.default(false),
  traces: wholeIn(0, 1e7).default(0),
  onProgress: z
    .custom<(episodesDone: number) => void>((value) => typeof value === 'function', { error: 'a function' })
    .optional(),
});

/** `tracesOption` is the option that the message tells the user to lower. */
export function assertSize(
  config: Config,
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
  const rows = Math.min(traces, episodes) * episodeLength(config) * policies;
  if (rows > MOST_TRACE_ROWS)
    throw new InputError(`The traces would have ${rows} rows, and the limit is 5e6. Lower \`${tracesOption}\`.`);
}

/** Two agents are both called `ppo`; the second becomes `ppo (2)`. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  for (const name of names) {
    let free = name;
    for (let copy = 2; taken.has(free); copy++) free = `${name} (${copy})`;
    taken.add(free);
  }
  return [...taken];
}

export function baselineIndex(names: readonly string[], baseline: string | undefined): number {
  if (baseline === undefined) return Math.max(0, names.indexOf('s2'));
  if (names.includes(baseline)) return names.indexOf(baseline);
  throw new InputError(
    `\`baseline\` is ${show(baseline)}, which is not among the policies. ${suggest(baseline, names)}`,
  );
}

function episodesBySetting(settings: Settings, seed: number, purpose: Purpose, episodes: number): [Config, number[]][] {
  const groups = new Map<Config, number[]>();
  for (let episode = 0; episode < episodes; episode++) {
    const config = settings.of(seed, purpose, episode);
    if (!groups.has(config)) groups.set(config, []);
    groups.get(config)?.push(episode);
  }
  // Settings with one alpha share their tables, which stay in the cache only while they are in use.
  return [...groups].sort(([one], [other]) => one.demand.alpha - other.demand.alpha);
}

function gather(whole: RollOut, part: RollOut, episodes: readonly number[]): void {
  const scatter = (to: Float64Array, from: Float64Array): void => {
    for (let index = 0; index < episodes.length; index++) to[episodes[index]] = from[index];
  };
  scatter(whole.demand, part.demand);
  whole.lifts += part.lifts;
  part.policies.forEach(({ trace, ...columns }, index) => {
    const sums = whole.policies[index];
    for (const key of Object.keys(columns) as (keyof typeof columns)[]) scatter(sums[key], columns[key]);
    for (const row of trace) sums.trace.push(row);
  });
}

/** Plays every policy on the same demand, and gives costs and paired differences with their standard errors. */
export async function evaluate(
  configInput: ConfigInput,
  studied: readonly PolicyLike[],
  options: EvaluateOptions = {},
): Promise<Evaluation> {
  const config = resolveConfig(configInput);
  const given = validate(optionsSchema, options, 'the evaluation options');
  const { episodes, seed, purpose, source, population, traces } = given;
  if (!Array.isArray(studied) || studied.length === 0) {
    throw new InputError(`The policies must be a list of at least one, such as [s2(config)], not ${show(studied)}.`);
  }
  const policies = [...studied, ...given.references];
  assertSize(config, policies.length, episodes, traces);

  const whole: RollOut = {
    demand: new Float64Array(episodes),
    policies: policies.map(() => emptySums(episodes)),
    lifts: 0,
  };
  let names: string[] = [];
  let baseline = 0;
  let done = 0;
  for (const [setting, numbers] of episodesBySetting(settingsOf(config, { population }), seed, purpose, episodes)) {
    const bound = policies.map((policy) => policyFor(policy, setting));
    if (done === 0) {
      names = distinctNames(bound.map(({ name }) => name));
      baseline = baselineIndex(names, given.baseline);
    }
    for (let first = 0; first < numbers.length; first += CHUNK) {
      const chunk = numbers.slice(first, first + CHUNK);
      gather(
        whole,
        rollOut({ config: setting, seed, purpose, source, episodes: chunk, traceBelow: traces }, bound),
        chunk,
      );
      done += chunk.length;
      given.onProgress?.(done);
      await new Promise(setImmediate);
    }
  }

  const results = summarise(names, whole, config.periods, baseline);
  whole.policies.forEach(({ cost, trace }, index) => {
    if (given.episodeCosts) results[index].episodeCosts = Array.from(cost, (total) => total / config.periods);
    if (traces > 0) results[index].trace = trace.sort((a, b) => a.episode - b.episode || a.period - b.period);
  });
  return {
    version: RESULT_VERSION,
    dynamicsVersion: DYNAMICS_VERSION,
    config,
    seed,
    episodes,
    baseline: names[baseline],
    ...(population && { populationSize: population.items.length }),
    ...(config.demand.liftVariance && { lifts: whole.lifts }),
    policies: results.slice(0, studied.length),
    ...(given.references.length > 0 && { references: results.slice(studied.length) }),
  };
}
