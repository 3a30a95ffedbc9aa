// Many environments in typed arrays. Lane i plays episodes i, i + size, i + 2 size, ... and resets by itself.
import { InputError, show } from '../errors.js';
import { validate, wholeIn } from '../validate.js';
import type { SeedOptions } from './env.js';
import { type Batch, Lanes } from './lanes.js';
import type { Problem } from './problem.js';
import { restoreState, type StateFormat, saveState } from './saved-state.js';
import type { Setting } from './setting.js';
import { settingPicker } from './setting-picker.js';
import { Simulator } from './simulator.js';
import { type EnvOptions, envOptionsSchema, observeLane } from './single-env.js';
import type { Space } from './spaces.js';

export interface VectorEnvOptions extends EnvOptions {
  /** How many environments. Default 256. */
  size?: number;
}

/** One entry a lane. Every step returns this same object and overwrites its arrays: copy what you keep. */
export interface VectorStep<Observations> {
  /** Where an episode has just ended, the first observation of the next. */
  readonly observations: Observations;
  readonly rewards: Float64Array;
  readonly terminated: Uint8Array;
  readonly truncated: Uint8Array;
  /** The last observation of the episode, in the lanes where one has just ended. */
  readonly finalObservations: Observations;
  readonly info: {
    readonly action: Float64Array;
    readonly demand: Float64Array;
    /** 0 unless the problem's step says how demand was served. */
    readonly metFromStock: Float64Array;
    readonly shortage: Float64Array;
    readonly costParts: Readonly<Record<string, Float64Array>>;
  };
}

const optionsSchema = envOptionsSchema.extend({ size: wholeIn(1, 1e6).default(256) });

export abstract class VectorEnv<Whole extends Setting, Observed, Action, Observations extends Batch, State> {
  readonly config: Whole;
  readonly size: number;
  /** The spaces of one lane. */
  readonly observationSpace: Space<Observed>;
  readonly actionSpace: Space<Action>;
  protected readonly simulator: Simulator;
  private readonly final: Lanes;
  private readonly result: VectorStep<Observations>;

  constructor(
    problem: Problem,
    config: Whole,
    options: VectorEnvOptions,
    private readonly format: StateFormat<unknown>,
    /** What errors call an action. */
    private readonly noun: string,
  ) {
    const { size, purpose, random, ...episodes } = validate(optionsSchema, options, 'the environment options');
    const picker = settingPicker<Setting>(problem, config, episodes);
    this.config = config;
    this.size = size;
    this.simulator = new Simulator(picker, { size, purpose, random, source: episodes.source });
    this.observationSpace = problem.observationSpace(picker) as Space<Observed>;
    this.actionSpace = problem.actionSpace(picker, () => undefined) as Space<Action>;
    this.simulator.lanes.sameSetting = !picker.varies;
    this.final = new Lanes(picker.engine, size);
    for (let lane = 0; lane < size; lane++) this.final.settings.push(config);
    const { observations, actions: action, chance, metFromStock, shortage, costParts: parts } = this.simulator.lanes;
    const costParts = Object.fromEntries(picker.engine.shape.costParts.map((name, index) => [name, parts[index]]));
    this.result = {
      observations: observations as Observations,
      rewards: new Float64Array(size),
      terminated: new Uint8Array(size),
      truncated: new Uint8Array(size),
      finalObservations: this.final.observations as Observations,
      info: { demand: chance.demand, metFromStock, shortage, action, costParts },
    };
  }

  /** How often an infeasible MSE has been raised to the boundary, under `liftVariance`, a season or a trend. */
  get lifts(): number {
    return this.simulator.chance.process.lifts;
  }

  /** How often a trend has taken the level of demand below 0, where it was held. */
  get floorHits(): number {
    return this.simulator.chance.process.floorHits;
  }

  reset(options?: SeedOptions): { observations: Observations } {
    this.simulator.reset(options);
    return { observations: this.result.observations };
  }

  /** One lane's current observation, as a fresh plain object. */
  observe(lane: number): Observed {
    if (this.simulator.started && !(Number.isInteger(lane) && lane >= 0 && lane < this.size)) {
      throw new InputError(`The lane must be a whole number from 0 to ${this.size - 1}, not ${show(lane)}.`);
    }
    return observeLane(this.simulator, lane) as Observed;
  }

  step(actions: ArrayLike<number>): VectorStep<Observations> {
    const { simulator, result } = this;
    const { rewards, terminated, truncated } = result;
    this.take(actions);
    terminated.fill(0);
    truncated.fill(0);
    // If a step fails in some lane, the lanes before it have already moved, and only a reset puts that right.
    simulator.started = false;
    const ended = simulator.step();
    const { cost } = simulator.lanes;
    for (let lane = 0; lane < rewards.length; lane++) rewards[lane] = 0 - cost[lane];
    if (ended > 0) this.finishEnded();
    simulator.started = true;
    return result;
  }

  saveState(): State {
    return saveState(this.simulator, this.format) as State;
  }

  /** Continues from a state saved by an environment of the same config and options. Returns its observations. */
  restoreState(state: State): Observations {
    restoreState(this.simulator, state, this.format);
    // A single environment's state can stand at an episode's end, where a lane never does.
    this.finishEnded();
    return this.result.observations;
  }

  /** Copying them keeps the inner loop to one kind of array, and lets `given` be one of our own live columns. */
  private take(given: ArrayLike<number>): void {
    const { size, noun } = this;
    const { engine, observations, actions, actionWidth } = this.simulator.lanes;
    if (!this.simulator.started) throw new InputError('No episodes are under way. Call reset() before step().');
    if (given?.length !== actions.length) {
      const needed = actionWidth === 1 ? `${size} ${noun}s, one` : `${actions.length} numbers, ${actionWidth}`;
      throw new InputError(`step() needs ${needed} an environment, but got ${given?.length ?? show(given)}.`);
    }
    if (given instanceof Float64Array) actions.set(given);
    else
      for (let at = 0; at < actions.length; at++) actions[at] = typeof given[at] === 'number' ? given[at] : Number.NaN;
    const lane = engine.firstRefused(observations, actions, 0, size);
    if (lane < 0) return;
    const action = actionWidth === 1 ? given[lane] : engine.actionAt(actions, lane * actionWidth);
    throw engine.refusal(`The ${noun} in lane ${lane} was`, action, observations, lane);
  }

  private finishEnded(): void {
    for (let lane = 0; lane < this.size; lane++) if (this.simulator.remaining[lane] === 0) this.finish(lane);
  }

  private finish(lane: number): void {
    const { simulator, result, final } = this;
    (this.config.episodeEnd === 'terminate' ? result.terminated : result.truncated)[lane] = 1;
    final.copy(lane, simulator.lanes, lane);
    final.copyForecast(lane, simulator.chance, lane);
    simulator.start(lane, simulator.episodes[lane] + this.size);
  }
}
