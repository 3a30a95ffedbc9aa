import { InputError, show } from '../errors.js';
import { type DemandConfig, extraDemandFields } from './demand-config.js';
import type { RandomStream } from './random.js';

/** Gives an episode's demand, one period a call. It is handed that period's forecast and MSE. */
export type DemandPath = (forecast: number, mse: number) => number;

export interface EpisodeStart {
  /** Counted from 0. */
  episode: number;
  /** Which of the problem's demand streams, counted from 0. Most problems have one. */
  stream?: number;
  /** How many times the path will be called, warm-up included. */
  length: number;
  demand: DemandConfig;
  /** The episode's own stream. With all randomness taken from it, every policy meets the same demand. */
  random: RandomStream;
}

/** Demand from somewhere other than the built-in process. The environment still smooths it into a forecast and MSE. */
export interface DemandSource {
  start(episode: EpisodeStart): DemandPath;
  /** Whether training and test episodes get the same demand from it. */
  readonly recorded?: boolean;
}

export const isDemand = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;

/** Replays one recorded series, or several: episode n takes series n, and starts over after the last. Further streams take the next. */
export function replayDemand(recorded: ArrayLike<number> | readonly ArrayLike<number>[]): DemandSource {
  if (!(recorded?.length > 0)) throw new InputError('There is no demand to replay. Give a list of whole numbers.');
  const lists = (
    typeof recorded[0] === 'object' && recorded[0] !== null ? recorded : [recorded]
  ) as readonly ArrayLike<number>[];
  const series = lists.map((list, index) => {
    if (!(list?.length > 0)) {
      throw new InputError(`Series ${index + 1} is ${show(list)}, but it must be a list of whole numbers.`);
    }
    return Float64Array.from(list, (value, period) => {
      if (isDemand(value)) return value;
      const place = `Period ${period + 1} of series ${index + 1}`;
      throw new InputError(`${place} is ${show(value)}, but demand must be a whole number of 0 or more.`);
    });
  });
  const shortest = series.reduce((least, values) => Math.min(least, values.length), Infinity);
  return {
    recorded: true,
    start({ episode, stream = 0, length }) {
      if (shortest < length) {
        throw new InputError(
          `A recorded series has ${shortest} periods, but an episode takes ${length}. Lower \`periods\` or \`warmUp\`.`,
        );
      }
      const values = series[(episode + stream) % series.length];
      let period = 0;
      return () => values[period++];
    },
  };
}

/**
 * ARIMA(0,1,1) with normal shocks (Graves, 1999), rounded and cut off at 0. Its level moves by alpha times each shock.
 * The cut biases demand upwards, which is the paper's case for its own process.
 */
export function arimaDemand(): DemandSource {
  return {
    start({ demand, random }) {
      const [extra] = extraDemandFields(demand);
      if (extra) throw new InputError(`arimaDemand() knows nothing of \`demand.${extra}\`. Leave out one of the two.`);
      let level = demand.mean;
      return () => {
        const shock = demand.sd * random.normal();
        const value = Math.max(0, Math.round(level + shock));
        level += demand.alpha * shock;
        return value;
      };
    },
  };
}
