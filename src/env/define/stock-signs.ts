// Finds which numbers of a state are stock, so that the default encoding can tell how much there is.
import type { SettingPicker } from '../setting-picker.js';
import { widthOf } from '../shape.js';
import { Simulator } from '../simulator.js';

const EPISODES = 8;
/** The probe's time grows with the cube of this. */
const MOST_NUMBERS = 120;
/** An effect below this share of the largest counts as none. */
const LEAST_EFFECT = 0.2;

/**
 * For each number that policies see: 1 if it is stock, on hand or on its way; -1 if it is owed; else 0. Where demand far
 * outruns supply, one more unit of stock saves a shortage, and one more owed adds one.
 */
export function stockSigns(picker: SettingPicker): number[] {
  const { problem, base, engine } = picker;
  const { state, seen } = engine.shape;
  const width = widthOf(seen);
  if (width > MOST_NUMBERS) return new Array<number>(width).fill(0);
  const held = Object.values(problem.start(base))
    .flat()
    .reduce((sum, value) => sum + Math.abs(value), 0);
  const demand = Math.ceil(2 * (base.demand.mean + base.demand.sd + held)) + 4;
  const source = { start: () => () => demand };
  const simulator = new Simulator(picker, { size: EPISODES, copies: width + 1, purpose: 'training', source });
  const { copies } = simulator;
  for (let lane = 0; lane < EPISODES; lane++) simulator.start(lane, lane, base);
  const places = seen.flatMap(({ name, length = 1 }) =>
    Array.from({ length }, (_, index) => ({ field: state.findIndex((each) => each.name === name), length, index })),
  );
  for (const [copy, { field, length, index }] of places.entries())
    for (let lane = 0; lane < EPISODES; lane++) copies[copy].state[field][lane * length + index]++;
  try {
    for (let period = 0; period < 3 * width + 10; period++) {
      for (const { actions, actionWidth, observations } of copies) {
        actions.fill(demand / 2 / actionWidth);
        for (let lane = 0; lane < EPISODES; lane++) engine.limit(observations, lane, actions, lane * actionWidth, true);
      }
      simulator.advance();
    }
  } catch {
    // A step need not accept states that it cannot reach, such as an index that is one too high.
    return new Array<number>(width).fill(0);
  }
  const totals = copies.map(({ cost }) => cost.reduce((sum, each) => sum + each));
  const savings = places.map((_, copy) => totals[width] - totals[copy]);
  const largest = Math.max(...savings.map(Math.abs));
  return savings.map((saving) => (Math.abs(saving) > LEAST_EFFECT * largest ? Math.sign(saving) : 0));
}
