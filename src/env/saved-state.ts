// An environment's state as plain data, which survives JSON.
import { z } from 'zod';
import { PURPOSES, type Purpose } from '../dgp/random.js';
import { InputError } from '../errors.js';
import { numberIn, oneOf, seedSchema, validate, wholeIn } from '../validate.js';
import { type Config, episodeLength } from './config.js';
import { observationAt, shownPeriodsLeft } from './observation.js';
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
}

export interface EnvState {
  version: number;
  dynamicsVersion: number;
  config: Config;
  seed: number;
  purpose: Purpose;
  lifts: number;
  lanes: LaneState[];
}

const word = wholeIn(-(2 ** 31), 2 ** 31 - 1);
const stateSchema = z.strictObject({
  version: z.literal(STATE_VERSION, { error: `${STATE_VERSION} (a newer state needs a newer inventory-gym)` }),
  dynamicsVersion: z.literal(DYNAMICS_VERSION, {
    error: `${DYNAMICS_VERSION} (other dynamics need another inventory-gym)`,
  }),
  config: z.record(z.string(), z.unknown()),
  seed: seedSchema,
  purpose: oneOf(PURPOSES),
  lifts: seedSchema,
  lanes: z.array(
    z.strictObject({
      episode: seedSchema,
      period: seedSchema,
      netStock: wholeIn(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
      pipeline: z.array(seedSchema),
      forecast: numberIn(0, 1e16),
      mse: numberIn(0, 1e32),
      random: z
        .tuple([word, word, word, word])
        .refine((words) => words.some(Boolean), { error: 'a saved random state' }),
    }),
  ),
});

export function saveState(simulator: Simulator): EnvState {
  if (!simulator.started) throw new InputError('There is no state to save yet. Call reset() first.');
  const { settings, seed, purpose, demand, observations } = simulator;
  const lanes = Array.from(simulator.episodes, (episode, lane): LaneState => {
    const { onHand, backorders, pipeline, forecast, mse } = observationAt(observations, lane);
    const period = episodeLength(observations.settings[lane]) - simulator.remaining[lane];
    const random = demand.streams[lane].saveState();
    return { episode, period, netStock: onHand - backorders, pipeline, forecast, mse, random };
  });
  const versions = { version: STATE_VERSION, dynamicsVersion: DYNAMICS_VERSION };
  return { ...versions, config: settings.base, seed, purpose, lifts: demand.lifts, lanes };
}

function assertFits(simulator: Simulator, state: z.output<typeof stateSchema>): void {
  const { base } = simulator.settings;
  const differs = (field: string): boolean =>
    JSON.stringify(state.config[field]) !== JSON.stringify(base[field as keyof Config]);
  const field = Object.keys(base).find((name) => name in state.config && differs(name));
  if (field) {
    throw new InputError(
      `The state was saved with another \`${field}\`. Make the environment from the state's config.`,
    );
  }
  if (state.lanes.length !== simulator.size) {
    throw new InputError(
      `The state holds ${state.lanes.length} environments, not ${simulator.size}. Use that \`size\`.`,
    );
  }
  for (const { episode, period, pipeline, netStock } of state.lanes) {
    const config = simulator.settings.of(state.seed, state.purpose, episode);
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
  const { demand, stock } = simulator;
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
