import { InputError, show } from '../errors.js';
import { type Config, type ConfigInput, resolveConfig } from '../problems/inventory/config.js';
import { batchOf, type Observation, type ObservationBatch, observationAt } from '../problems/inventory/observation.js';
import { ObservationSpace } from '../problems/inventory/observation-space.js';
import { validate, wholeIn } from '../validate.js';
import type { SeedOptions } from './env.js';
import { type EnvOptions, envOptionsSchema } from './inventory-env.js';
import { type EnvState, restoreState, saveState } from './saved-state.js';
import { type Settings, settingsOf } from './settings.js';
import { Simulator } from './simulator.js';
import type { Discrete, Space } from './spaces.js';
import { badOrder, isOrder, StockLanes } from './stock-lanes.js';

export interface VectorEnvOptions extends EnvOptions {
  /** How many environments. Default 256. */
  size?: number;
}

/** One entry a lane. Every step returns this same object and overwrites its arrays: copy what you keep. */
export interface VectorStepResult {
  /** Where an episode has just ended, the first observation of the next. */
  readonly observations: ObservationBatch;
  readonly rewards: Float64Array;
  readonly terminated: Uint8Array;
  readonly truncated: Uint8Array;
  /** The last observation of the episode, in the lanes where one has just ended. */
  readonly finalObservations: ObservationBatch;
  readonly info: {
    readonly demand: Float64Array;
    readonly metFromStock: Float64Array;
    readonly shortage: Float64Array;
  };
}

const optionsSchema = envOptionsSchema.extend({ size: wholeIn(1, 1e6).default(256) });

/** Many InventoryEnvs in typed arrays. Lane i plays episodes i, i + size, i + 2 size, ... and resets by itself. */
export class VectorInventoryEnv {
  readonly config: Config;
  readonly size: number;
  /** The spaces of one lane. */
  readonly observationSpace: Space<Observation>;
  readonly actionSpace: Discrete;
  /** @internal */
  readonly settings: Settings;
  private readonly simulator: Simulator;
  private readonly finalStock: StockLanes;
  private readonly orders: Float64Array;
  private readonly result: VectorStepResult;

  constructor(config: ConfigInput = {}, options: VectorEnvOptions = {}) {
    const { size, purpose, random, ...episodes } = validate(optionsSchema, options, 'the environment options');
    this.config = resolveConfig(config);
    this.size = size;
    this.settings = settingsOf(this.config, episodes);
    this.simulator = new Simulator(this.settings, size, purpose, episodes.source);
    this.simulator.generator = random;
    this.observationSpace = new ObservationSpace(this.settings);
    this.actionSpace = this.simulator.orderSpace();
    const { stock, observations, lastDemand } = this.simulator;
    const column = (): Float64Array => new Float64Array(size);
    this.orders = column();
    this.finalStock = new StockLanes(size, stock.stride);
    for (let lane = 0; lane < size; lane++) this.finalStock.configs.push(this.config);
    this.result = {
      observations,
      rewards: column(),
      terminated: new Uint8Array(size),
      truncated: new Uint8Array(size),
      finalObservations: batchOf(this.finalStock, { forecast: column(), mse: column() }, column()),
      info: { demand: lastDemand, metFromStock: stock.metFromStock, shortage: stock.shortage },
    };
  }

  /** How often an infeasible MSE has been raised to the boundary, under `liftVariance`. */
  get lifts(): number {
    return this.simulator.demand.lifts;
  }

  reset(options?: SeedOptions): { observations: ObservationBatch } {
    this.simulator.reset(options);
    return { observations: this.result.observations };
  }

  /** One lane's current observation, as a fresh plain object. */
  observe(lane: number): Observation {
    if (!this.simulator.started) throw new InputError('No episode has started. Call reset() first.');
    if (!(Number.isInteger(lane) && lane >= 0 && lane < this.size)) {
      throw new InputError(`The lane must be a whole number from 0 to ${this.size - 1}, not ${show(lane)}.`);
    }
    return observationAt(this.result.observations, lane, this.settings.varies);
  }

  step(orders: ArrayLike<number>): VectorStepResult {
    const { simulator, result } = this;
    const { rewards, terminated, truncated } = result;
    this.takeOrders(orders);
    terminated.fill(0);
    truncated.fill(0);
    // If demand fails in some lane, the lanes before it have already moved, and only a reset puts that right.
    simulator.started = false;
    if (simulator.stepAll(this.orders, rewards) > 0) this.finishEnded();
    simulator.started = true;
    return result;
  }

  saveState(): EnvState {
    return saveState(this.simulator);
  }

  /** Continues from a state saved by an environment of the same config and options. Returns its observations. */
  restoreState(state: EnvState): ObservationBatch {
    restoreState(this.simulator, state);
    // An InventoryEnv's state can stand at an episode's end, where a lane never does.
    this.finishEnded();
    return this.result.observations;
  }

  /** Copying them keeps the inner loop to one kind of array, and lets `orders` be one of our own live columns. */
  private takeOrders(orders: ArrayLike<number>): void {
    const { config, size } = this;
    if (!this.simulator.started) throw new InputError('No episodes are under way. Call reset() before step().');
    if (orders?.length !== size) {
      throw new InputError(
        `step() needs ${size} orders, one an environment, but got ${orders?.length ?? show(orders)}.`,
      );
    }
    for (let lane = 0; lane < size; lane++) {
      const order = orders[lane];
      if (!isOrder(order, config)) throw badOrder(`The order in lane ${lane} was`, orders[lane], config);
      this.orders[lane] = order;
    }
  }

  private finishEnded(): void {
    for (let lane = 0; lane < this.size; lane++) if (this.simulator.remaining[lane] === 0) this.finish(lane);
  }

  private finish(lane: number): void {
    const { simulator, result } = this;
    const { observations, finalObservations } = result;
    (this.config.episodeEnd === 'terminate' ? result.terminated : result.truncated)[lane] = 1;
    this.finalStock.copy(lane, simulator.stock, lane);
    finalObservations.forecast[lane] = observations.forecast[lane];
    finalObservations.mse[lane] = observations.mse[lane];
    finalObservations.periodsLeft[lane] = observations.periodsLeft[lane];
    simulator.start(lane, simulator.episodes[lane] + this.size);
  }
}
