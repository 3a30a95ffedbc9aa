// Gymnasium's interface on one lane of the simulator.
import { z } from 'zod';
import { PURPOSES, type Purpose } from '../dgp/random.js';
import { generatorSchema, type RandomGenerator } from '../dgp/seeds.js';
import { InputError } from '../errors.js';
import { oneOf, validate } from '../validate.js';
import type { Env, SeedOptions, StepResult } from './env.js';
import type { Lanes } from './lanes.js';
import type { Problem } from './problem.js';
import { episodeLength, type Setting } from './setting.js';
import {
  type EpisodeOptions,
  episodeOptionFields,
  type SettingPicker,
  settingPicker,
  windowOptionFields,
} from './setting-picker.js';
import { Simulator } from './simulator.js';
import type { Space } from './spaces.js';

export interface EnvOptions extends EpisodeOptions {
  /** Whose demand the episodes are. Default 'training', so that your own training never sees what `evaluate` tests on. */
  purpose?: Purpose;
  /** A seedrandom generator. Each reset draws its seed from it, until a reset is given a seed. */
  random?: RandomGenerator;
}

export const envOptionsSchema = z.strictObject({
  ...episodeOptionFields,
  ...windowOptionFields,
  purpose: oneOf(PURPOSES).default('training'),
  random: generatorSchema.optional(),
});

/** One lane's current observation, as a fresh plain object. It shows its setting when episodes draw theirs. */
export function observeLane({ started, picker, lanes }: Simulator, lane: number): object {
  if (!started) throw new InputError('No episode has started. Call reset() first.');
  const observation = picker.engine.observe(lanes.observations, lane);
  return picker.varies ? Object.assign(observation, { setting: lanes.settings[lane] }) : observation;
}

export abstract class SingleEnv<Whole extends Setting, Observed, Action, Info> implements Env<Observed, Action, Info> {
  readonly config: Whole;
  readonly observationSpace: Space<Observed>;
  readonly actionSpace: Space<Action>;
  /** @internal */
  readonly picker: SettingPicker;
  protected readonly simulator: Simulator;

  constructor(problem: Problem, config: Whole, options: EnvOptions) {
    const { purpose, random, ...episodes } = validate(envOptionsSchema, options, 'the environment options');
    this.config = config;
    this.picker = settingPicker<Setting>(problem, config, episodes);
    const simulator = new Simulator(this.picker, { size: 1, purpose, random, source: episodes.source });
    const current = () => (simulator.started ? simulator.lanes.observations : undefined);
    this.simulator = simulator;
    this.observationSpace = problem.observationSpace(this.picker) as Space<Observed>;
    this.actionSpace = problem.actionSpace(this.picker, current) as Space<Action>;
  }

  /** How often an infeasible MSE has been raised to the boundary, under `liftVariance`, a season or a trend. */
  get lifts(): number {
    return this.simulator.chance.process.lifts;
  }

  /** How often a trend has taken the level of demand below 0, where it was held. */
  get floorHits(): number {
    return this.simulator.chance.process.floorHits;
  }

  /** @internal */
  get moves(): number {
    return this.simulator.moves;
  }

  reset(options?: SeedOptions): { observation: Observed; info: { seed: number; episode: number } } {
    const { simulator } = this;
    simulator.reset(options);
    return { observation: this.observe(), info: { seed: simulator.seed, episode: simulator.episodes[0] } };
  }

  /** The current observation, again. */
  observe(): Observed {
    return observeLane(this.simulator, 0) as Observed;
  }

  step(action: Action): StepResult<Observed, Info> {
    const over = this.play(action);
    const { lanes, remaining } = this.simulator;
    const { episodeEnd, periods } = lanes.settings[0];
    return {
      observation: this.observe(),
      reward: 0 - lanes.cost[0],
      terminated: over && episodeEnd === 'terminate',
      truncated: over && episodeEnd === 'truncate',
      info: this.infoOf(lanes, remaining[0] >= periods),
    };
  }

  /** Returns whether that ended the episode. */
  private play(action: Action): boolean {
    const { simulator } = this;
    const { engine, observations, actions } = simulator.lanes;
    if (!simulator.started) throw new InputError('No episode has started. Call reset() before step().');
    if (simulator.remaining[0] === 0) throw new InputError('The episode is over. Call reset() before the next step().');
    engine.writeAction(action, actions, 0);
    if (engine.firstRefused(observations, actions, 0, 1) === 0)
      throw engine.refusal(this.actionWas, action, observations, 0);
    return simulator.stepAlone();
  }

  /** How an error about an action begins. */
  protected abstract readonly actionWas: string;
  protected abstract infoOf(lanes: Lanes, warmUp: boolean): Info;

  protected progress(): string {
    const length = episodeLength(this.simulator.lanes.settings[0]);
    return `played ${length - this.simulator.remaining[0]}/${length}`;
  }
}
