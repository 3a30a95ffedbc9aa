import { z } from 'zod';
import { PURPOSES, type Purpose } from '../dgp/random.js';
import { generatorSchema, type RandomGenerator } from '../dgp/seeds.js';
import { InputError } from '../errors.js';
import { type Config, type ConfigInput, episodeLength, resolveConfig } from '../problems/inventory/config.js';
import { type Observation, observationAt } from '../problems/inventory/observation.js';
import { ObservationSpace } from '../problems/inventory/observation-space.js';
import { oneOf, validate } from '../validate.js';
import type { Env, SeedOptions, StepResult } from './env.js';
import { type EnvState, restoreState, saveState } from './saved-state.js';
import { type EpisodeOptions, episodeOptionFields, type Settings, settingsOf } from './settings.js';
import { Simulator } from './simulator.js';
import type { Discrete, Space } from './spaces.js';
import { badOrder, isOrder } from './stock-lanes.js';

export interface EnvOptions extends EpisodeOptions {
  /** Whose demand the episodes are. Default 'training', so that your own training never sees what `evaluate` tests on. */
  purpose?: Purpose;
  /** A seedrandom generator. Each reset draws its seed from it, until a reset is given a seed. */
  random?: RandomGenerator;
}

export interface StepInfo {
  demand: number;
  metFromStock: number;
  /** Units on backorder at the period's end, or units lost in it. */
  shortage: number;
  /** The sum of the next three. The reward is its negative. */
  cost: number;
  holdingCost: number;
  penaltyCost: number;
  fixedCost: number;
  /** Whether the period is one of the warm-up, which reported averages leave out. */
  warmUp: boolean;
}

export const envOptionsSchema = z.strictObject({
  ...episodeOptionFields,
  purpose: oneOf(PURPOSES).default('training'),
  random: generatorSchema.optional(),
});

/** One item under periodic review. The action is the order quantity and the reward is minus the period's cost. */
export class InventoryEnv implements Env<Observation, number, StepInfo> {
  readonly config: Config;
  readonly observationSpace: Space<Observation>;
  readonly actionSpace: Discrete;
  /** @internal */
  readonly settings: Settings;
  private readonly simulator: Simulator;

  constructor(config: ConfigInput = {}, options: EnvOptions = {}) {
    const { purpose, random, ...episodes } = validate(envOptionsSchema, options, 'the environment options');
    this.config = resolveConfig(config);
    this.settings = settingsOf(this.config, episodes);
    this.simulator = new Simulator(this.settings, 1, purpose, episodes.source);
    this.simulator.generator = random;
    this.observationSpace = new ObservationSpace(this.settings);
    this.actionSpace = this.simulator.orderSpace();
  }

  /** How often an infeasible MSE has been raised to the boundary, under `liftVariance`. */
  get lifts(): number {
    return this.simulator.demand.lifts;
  }

  reset(options?: SeedOptions): { observation: Observation; info: { seed: number; episode: number } } {
    const { simulator } = this;
    simulator.reset(options);
    return { observation: this.observe(), info: { seed: simulator.seed, episode: simulator.episodes[0] } };
  }

  /** The current observation, again. */
  observe(): Observation {
    if (!this.simulator.started) throw new InputError('No episode has started. Call reset() first.');
    return observationAt(this.simulator.observations, 0, this.settings.varies);
  }

  step(order: number): StepResult<Observation, StepInfo> {
    const { simulator } = this;
    const { stock, remaining } = simulator;
    if (!simulator.started) throw new InputError('No episode has started. Call reset() before step().');
    if (remaining[0] === 0) throw new InputError('The episode is over. Call reset() before the next step().');
    const config = stock.configs[0];
    if (!isOrder(order, config)) throw badOrder('The order was', order, config);
    const cost = simulator.step(0, order);
    const over = remaining[0] === 0;
    return {
      observation: this.observe(),
      reward: 0 - cost,
      terminated: over && config.episodeEnd === 'terminate',
      truncated: over && config.episodeEnd === 'truncate',
      info: {
        demand: simulator.lastDemand[0],
        metFromStock: stock.metFromStock[0],
        shortage: stock.shortage[0],
        cost,
        holdingCost: config.holdingCost * stock.onHand[0],
        penaltyCost: config.penaltyCost * stock.shortage[0],
        fixedCost: order > 0 ? config.fixedCost : 0,
        warmUp: remaining[0] >= config.periods,
      },
    };
  }

  /** The state as one line of text. */
  render(): string {
    const { onHand, backorders, pipeline, inventoryPosition, forecast, mse } = this.observe();
    const length = episodeLength(this.simulator.stock.configs[0]);
    return [
      `played ${length - this.simulator.remaining[0]}/${length}`,
      `on hand ${onHand}`,
      `backorders ${backorders}`,
      `pipeline [${pipeline.join(' ')}]`,
      `position ${inventoryPosition}`,
      `forecast ${forecast.toFixed(3)}`,
      `sd ${Math.sqrt(mse).toFixed(3)}`,
    ].join(' | ');
  }

  saveState(): EnvState {
    return saveState(this.simulator);
  }

  /** Continues from a state saved by an environment of the same config and options. Returns its observation. */
  restoreState(state: EnvState): Observation {
    restoreState(this.simulator, state);
    return this.observe();
  }
}
