import { type Purpose, RandomStream } from '../../dgp/random.js';
import { MOST_CHOICES } from '../../env/encoding.js';
import type { Env } from '../../env/env.js';
import { Box, Discrete, Interval } from '../../env/spaces.js';
import { InputError, show } from '../../errors.js';
import type { ActionRule } from '../learned/action-rule.js';
import { type FlatAction, meanAction } from '../learned/flat-agent.js';
import { type Inputs, TrainingEnvs } from './training-envs.js';

/** Any environment with a Box of observations, and a Discrete, an Interval or a Box of actions. */
export type FlatEnv<Action extends FlatAction = number> = Env<Float32Array, Action, unknown>;
export type AnyFlatEnv = FlatEnv<FlatAction>;

export function spacesOf(env: AnyFlatEnv): { observations: Box; rule: ActionRule } {
  const { observationSpace: observations, actionSpace: actions } = env ?? {};
  if (!(observations instanceof Box)) {
    throw new InputError(
      'A learner needs an environment whose observationSpace is a Box. Wrap an InventoryEnv in FlatObservation, or pass its config in place of it.',
    );
  }
  if (actions instanceof Discrete && actions.n <= MOST_CHOICES)
    return { observations, rule: { kind: 'best', choices: actions.n } };
  if (actions instanceof Interval || actions instanceof Box) {
    const { low, high } = actions;
    return { observations, rule: { kind: 'mean', low, high, ...(actions instanceof Box && { size: actions.size }) } };
  }
  throw new InputError(
    `A learner needs an actionSpace that is an Interval, a Box, or a Discrete of at most ${MOST_CHOICES}. Wrap an InventoryEnv in DiscreteOrders or ContinuousOrders.`,
  );
}

/** Each episode gets a seed of its own, so that it can be played again even if the environment knows nothing but seeds. */
export function startEpisode(env: AnyFlatEnv, seed: number, purpose: Purpose, episode: number): Float32Array {
  return env.reset({ seed: new RandomStream(seed, purpose, episode, 'setting').below(2 ** 32), purpose }).observation;
}

interface Saved {
  episodes: number[];
  histories: Float64Array[];
}

/** Copies of a user's environment. The lanes of a group get the same seeds, which must then end episodes together. */
export class CustomEnvs extends TrainingEnvs {
  private readonly envs: AnyFlatEnv[];
  private readonly rule: ActionRule;
  private readonly episodes: number[] = [];
  /** The actions of each lane's running episode. Playing them again restores an environment that cannot be saved. */
  private readonly histories: number[][] = [];

  constructor(
    makeEnv: () => AnyFlatEnv,
    size: number,
    groupSize: number,
    private readonly seed: number,
  ) {
    const envs = Array.from({ length: size }, () => makeEnv());
    const { observations, rule } = spacesOf(envs[0]);
    super(size, groupSize, observations.size, 'choices' in rule ? rule.choices : 0, 'size' in rule ? rule.size : 1);
    this.envs = envs;
    this.rule = rule;
    for (let lane = 0; lane < size; lane++) this.start(lane, Math.floor(lane / groupSize));
  }

  step(actions: Float32Array): void {
    const { rule, actionSize } = this;
    for (let lane = 0; lane < this.size; lane++) {
      this.play(lane, rule.kind === 'mean' ? meanAction(rule, actions, lane * actionSize) : actions[lane]);
      if (lane % this.groupSize > 0 && this.episodes[lane] !== this.episodes[lane - 1]) {
        throw new InputError(
          'Episodes with the same seed ended at different steps, so they cannot form a group. Set `groupSize` to 1.',
        );
      }
    }
  }

  save(): Saved {
    return { episodes: this.episodes, histories: this.histories.map((actions) => Float64Array.from(actions)) };
  }

  restore({ episodes, histories }: Saved): void {
    for (const [lane, episode] of episodes.entries()) {
      this.start(lane, episode);
      const history = histories[lane];
      for (let at = 0; at < history.length; at += this.actionSize)
        this.play(
          lane,
          'size' in this.rule ? Float32Array.from(history.subarray(at, at + this.actionSize)) : history[at],
        );
    }
  }

  private start(lane: number, episode: number): void {
    this.episodes[lane] = episode;
    this.histories[lane] = [];
    this.see(this.inputs, lane, startEpisode(this.envs[lane], this.seed, 'training', episode));
  }

  private play(lane: number, action: FlatAction): void {
    if (typeof action === 'number') this.histories[lane].push(action);
    else this.histories[lane].push(...action);
    const { observation, reward, terminated, truncated } = this.envs[lane].step(action);
    if (!Number.isFinite(reward))
      throw new InputError(`The environment gave the reward ${show(reward)}. Run checkEnv on it.`);
    this.rewards[lane] = reward;
    this.terminated[lane] = Number(terminated);
    this.truncated[lane] = Number(truncated && !terminated);
    this.see(terminated || truncated ? this.finalInputs : this.inputs, lane, observation);
    if (terminated || truncated) this.start(lane, this.episodes[lane] + this.size / this.groupSize);
  }

  private see(inputs: Inputs, lane: number, observation: Float32Array): void {
    if (observation?.length !== this.featureCount || !observation.every(Number.isFinite)) {
      throw new InputError(
        `The environment gave the observation ${show(observation)}, not ${this.featureCount} finite numbers. Run checkEnv on it.`,
      );
    }
    inputs.features.set(observation, lane * this.featureCount);
  }
}
