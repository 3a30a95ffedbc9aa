// What happened in one period of one lane, as plain data.
import { Lanes } from './lanes.js';
import type { Service } from './problem.js';
import type { Simulator } from './simulator.js';

/** The service measures are there when the problem's step gives them. */
export interface Outcome extends Partial<Service> {
  /** A list when there are several demand streams. */
  demand: number | number[];
  /** The period's other chance, when the problem has any. */
  draws?: Record<string, number>;
  /** The sum of its parts. The reward is its negative. */
  cost: number;
  costParts: Record<string, number>;
}

/** One period of one policy in one episode. The problem adds what the policy saw and did. */
export interface TracedPeriod extends Omit<Outcome, 'costParts'>, Partial<Pick<Outcome, 'costParts'>> {
  /** In a defined problem: what the policy saw, and what it did. */
  observation?: Record<string, number | number[] | null>;
  action?: Record<string, number | number[]>;
  episode: number;
  /** Counted from 1, warm-up included. */
  period: number;
  warmUp: boolean;
}

/** Read from a ledger that holds that period alone. */
export function outcomeOf(lanes: Lanes, lane: number): Outcome {
  const { demands, draws, costParts, hasService } = lanes.engine.shape;
  const { chance } = lanes;
  const byName = (names: readonly string[], value: (index: number) => number): Record<string, number> =>
    Object.fromEntries(names.map((name, index) => [name, value(index)]));
  return {
    demand: demands ? Array.from(chance.demand.subarray(lane * demands, (lane + 1) * demands)) : chance.demand[lane],
    ...(draws.length > 0 && { draws: byName(draws, (index) => chance.draws[lane * draws.length + index]) }),
    ...(hasService && {
      metFromStock: lanes.metFromStock[lane],
      onHand: lanes.onHand[lane],
      shortage: lanes.shortage[lane],
    }),
    cost: lanes.cost[lane],
    costParts: byName(costParts, (index) => lanes.costParts[index][lane]),
  };
}

const shadows = new WeakMap<Lanes, Lanes>();

/**
 * Call once the actions are set, and the function returned after the period. A ledger that sums many periods cannot
 * give one of them back exactly, so the lane is played again in a shadow with a ledger of its own.
 */
export function tracePeriod(simulator: Simulator, lanes: Lanes, lane: number): () => TracedPeriod {
  const { engine, size, chance, actionWidth } = lanes;
  const shadow = shadows.get(lanes) ?? new Lanes(engine, size, chance);
  shadows.set(lanes, shadow);
  shadow.copy(lane, lanes, lane);
  shadow.actions.set(lanes.actions.subarray(lane * actionWidth, (lane + 1) * actionWidth), lane * actionWidth);
  const { warmUp, periods } = lanes.settings[lane];
  const period = warmUp + periods - simulator.remaining[lane] + 1;
  const before = { episode: simulator.episodes[lane], period, warmUp: period <= warmUp, ...engine.traced(lanes, lane) };
  return () => {
    shadow.clear(lane, lane + 1);
    engine.advance(shadow, lane, lane + 1);
    return { ...before, ...outcomeOf(shadow, lane) };
  };
}
