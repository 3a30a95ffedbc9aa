// An environment's state as plain data, which survives JSON.
import { z } from 'zod';
import { PURPOSES, type Purpose } from '../dgp/random.js';
import { generatorState, restoredGenerator } from '../dgp/seeds.js';
import { InputError } from '../errors.js';
import { type Config, episodeLength } from '../problems/inventory/config.js';
import { observationAt, shownPeriodsLeft } from '../problems/inventory/observation.js';
import { countSchema, numberIn, oneOf, trueOrFalse, validate, wholeIn } from '../validate.js';
import type { Simulator } from './simulator.js';
import { DYNAMICS_VERSION } from './stock-lanes.js';

const STATE_VERSION = 1;

export interface LaneState {
  episode: number;
  /** Periods played so far. */
  period: number;
  /** On hand - backorders. */
  netStock: number;
  pipeline: number[];
  forecast: number;
  mse: number;
  random: number[];
  /** The episode's own setting, when episodes draw theirs. */
  setting?: Config;
}

export interface EnvState {
  version: number;
  dynamicsVersion: number;
  config: Config;
  seed: number;
  purpose: Purpose;
  /** Whether demand came from a source, in place of the built-in process. */
  hasSource: boolean;
  lifts: number;
  lanes: LaneState[];
  /** The state of the generator that gives the seeds of later resets, if there is one. */
  generator?: object;
}

const word = wholeIn(-(2 ** 31), 2 ** 31 - 1);
const fields = z.record(z.string(), z.unknown(), { error: 'an object' });
const stateSchema = z.strictObject({
  version: z.literal(STATE_VERSION, { error: `${STATE_VERSION} (a newer state needs a newer inventory-gym)` }),
  dynamicsVersion: z.literal(DYNAMICS_VERSION, {
    error: `${DYNAMICS_VERSION} (other dynamics need another inventory-gym)`,
  }),
  config: fields,
  hasSource: trueOrFalse,
  seed: countSchema,
  purpose: oneOf(PURPOSES),
  lifts: countSchema,
  generator: fields.optional(),
  lanes: z.array(
    z.strictObject({
      episode: countSchema,
      period: countSchema,
      netStock: wholeIn(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
      pipeline: z.array(countSchema),
      forecast: numberIn(0, 1e16),
      mse: numberIn(0, 1e32),
      random: z
        .tuple([word, word, word, word])
        .refine((words) => words.some(Boolean), { error: 'a saved random state' }),
      setting: fields.optional(),
    }),
  ),
});

export function saveState(simulator: Simulator): EnvState {
  if (!simulator.started) throw new InputError('There is no state to save yet. Call reset() first.');
  const { settings, seed, purpose, demand, observations } = simulator;
  const lanes = Array.from(simulator.episodes, (episode, lane): LaneState => {
    const { onHand, backorders, pipeline, forecast, mse, setting } = observationAt(observations, lane, settings.varies);
    const period = episodeLength(observations.settings[lane]) - simulator.remaining[lane];
    const random = demand.streams[lane].saveState();
    return {
      episode,
      period,
      netStock: onHand - backorders,
      pipeline,
      forecast,
      mse,
      random,
      ...(setting && { setting }),
    };
  });
  const versions = { version: STATE_VERSION, dynamicsVersion: DYNAMICS_VERSION };
  const hasSource = simulator.source !== undefined;
  const drawn = simulator.generator && { generator: generatorState(simulator.generator) };
  return { ...versions, config: settings.base, seed, purpose, hasSource, lifts: demand.lifts, lanes, ...drawn };
}

/** Keys may come in any order, and a drawn number may differ in its last digits between releases of Node. */
function isSame(saved: unknown, own: unknown): boolean {
  if (typeof saved === 'number' && typeof own === 'number') return Math.abs(saved - own) <= 1e-14 * Math.abs(own);
  if (typeof saved !== 'object' || typeof own !== 'object' || !saved || !own) return saved === own;
  if (Array.isArray(own) && own.length !== (saved as unknown[]).length) return false;
  return differingField(saved, own) === undefined;
}

/** A field that the saved setting lacks is let pass, as it may have been added since. */
function differingField(saved: object, own: object): string | undefined {
  return Object.entries(own).find(([name, value]) => name in saved && !isSame(Reflect.get(saved, name), value))?.[0];
}

function assertFits(simulator: Simulator, state: z.output<typeof stateSchema>): void {
  const { settings, source } = simulator;
  const field = differingField(state.config, settings.base);
  if (field) {
    throw new InputError(
      `The state was saved with another \`${field}\`. Make the environment from the state's config.`,
    );
  }
  if (state.hasSource !== (source !== undefined)) {
    throw new InputError(
      `The state was saved ${state.hasSource ? 'with' : 'without'} a \`source\`. Make the environment the same way.`,
    );
  }
  if (state.lanes.length !== simulator.size) {
    throw new InputError(
      `The state holds ${state.lanes.length} environments, not ${simulator.size}. Use that \`size\`.`,
    );
  }
  for (const { episode, period, pipeline, netStock, setting } of state.lanes) {
    const config = settings.of(state.seed, state.purpose, episode);
    if (!isSame(setting, settings.varies ? config : undefined)) {
      throw new InputError('The state was saved with another `population` or other `ranges`. Give the same ones.');
    }
    if (pipeline.length !== config.leadTime || period > episodeLength(config) || (config.lostSales && netStock < 0)) {
      throw new InputError(
        `The state's pipeline, period or stock does not fit the setting of episode ${episode}. Save it again.`,
      );
    }
  }
}

export function restoreState(simulator: Simulator, saved: EnvState): void {
  const state = validate(stateSchema, saved, 'the saved state');
  assertFits(simulator, state);
  simulator.generator = state.generator && restoredGenerator(state.generator);
  const { demand, stock } = simulator;
  // A source can fail halfway through.
  simulator.started = false;
  simulator.seed = state.seed;
  simulator.purpose = state.purpose;
  state.lanes.forEach(({ episode, period, netStock, pipeline, forecast, mse, random }, lane) => {
    simulator.start(lane, episode);
    // A source keeps its own state out of sight, so its path is played again up to here.
    if (simulator.source) for (let played = 0; played < period; played++) demand.next(lane);
    const config = stock.configs[lane];
    stock.start(lane, config, netStock, pipeline);
    demand.forecast[lane] = forecast;
    demand.mse[lane] = mse;
    demand.streams[lane].restoreState(random);
    simulator.remaining[lane] -= period;
    simulator.observations.periodsLeft[lane] = shownPeriodsLeft(config, simulator.remaining[lane]);
  });
  demand.lifts = state.lifts;
  simulator.started = true;
}
