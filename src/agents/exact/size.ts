// The limits on size, and a quick search that finds most problems past them.
import { RandomStream } from '../../dgp/random.js';
import { InputError } from '../../errors.js';
import { lanesFor, type Model, writeAction, writeOutcome } from './model.js';
import { States } from './states.js';

const MOST_STATES = 500_000;
/** A long state takes more memory. */
const MOST_STATE_NUMBERS = 2e7;
/** States × allowed actions × outcomes: the steps that have to be played. */
const MOST_STEPS = 1e8;

/** The number of a state that takes the most values, and what it takes. */
function widestPart(states: States): { at: number; least: number; most: number; isWhole: boolean } {
  const parts = states.names.map((_, at) => {
    const values = new Set<number>();
    const stride = Math.ceil((states.count * states.width) / 1e5);
    for (let state = states.count - 1; state >= 0; state -= stride) values.add(states.numberIn(state, at));
    return { at, values: Float64Array.from(values).sort() };
  });
  const { at, values } = parts.reduce((best, part) => (part.values.length > best.values.length ? part : best));
  return { at, least: values[0], most: values[values.length - 1], isWhole: values.every(Number.isInteger) };
}

export function assertFits(states: States, steps: number): void {
  const mostStates = Math.min(MOST_STATES, Math.floor(MOST_STATE_NUMBERS / states.width));
  if (states.count <= mostStates && steps <= MOST_STEPS) return;
  const limit = steps > MOST_STEPS ? '1e8 combinations of a state, an action and an outcome' : `${mostStates} states`;
  const start = `The exact solver takes up to ${limit}, and this setting has more.`;
  if (states.width === 0) throw new InputError(`${start} Allow fewer actions, or compare with tuned.`);
  const { at, least, most, isWhole } = widestPart(states);
  const name = states.names[at];
  const mend = !isWhole
    ? `The state's ${name} takes fractions. Round it in the step`
    : Number.isFinite(states.most[at] - states.least[at])
      ? `Narrow the bounds of ${name}, allow fewer actions, count demand in larger units`
      : `The state's ${name} ran from ${least} to ${most}. If it can grow without end, give it a range under bounds. ` +
        'Else allow fewer actions, count demand in larger units';
  throw new InputError(`${start} ${mend}, or compare with tuned.`);
}

const TRIES = 4;
const RETRIES = 16;
const STATES_AT_ONCE = 128;

/**
 * Follows a few random actions and outcomes from each state that it finds, and throws once those states are too many.
 * It gives the steps that they would take, which falls a little short of the full search's.
 */
export function estimateSteps(model: Model): number {
  const { problem, setting, engine, horizon, menu, outcomes } = model;
  const states = new States(problem, setting, engine.shape.state);
  const lanes = lanesFor(model, TRIES * STATES_AT_ONCE);
  const { observations, actions, actionWidth } = lanes;
  const random = new RandomStream();
  random.restart(0, 'training', 0, 'draws');
  const any = <Item>(items: readonly Item[]): Item => items[Math.floor(random.uniform() * items.length)];
  /** Tries the states from `first` up to `end`, and gives how many of the actions drawn were not allowed. */
  const tryFrom = (first: number, end: number): number => {
    const size = TRIES * (end - first);
    let refused = 0;
    for (let lane = 0; lane < size; lane++) {
      if (lane % TRIES === 0) states.write(first + lane / TRIES, lanes, lane, lane + TRIES);
      writeAction(actions, any(menu), lane, lane + 1);
      writeOutcome(lanes, lane, any(outcomes));
      if (engine.firstRefused(observations, actions, lane, lane + 1) < 0) continue;
      engine.limit(observations, lane, actions, lane * actionWidth, true);
      refused++;
    }
    engine.advance(lanes, 0, size);
    for (let lane = 0; lane < size; lane++) states.add(lanes.state, lane);
    return refused;
  };
  let [done, refused, steps] = [0, 0, 0];
  for (let depth = 0; depth < horizon && done < states.count; depth++) {
    for (const end = states.count; done < end; done = Math.min(end, done + STATES_AT_ONCE)) {
      const next = Math.min(end, done + STATES_AT_ONCE);
      refused += tryFrom(done, next);
      // Where all actions are allowed, the states still waiting can be counted too.
      const counted = refused === 0 && depth + 1 < horizon ? states.count : next - refused / TRIES;
      steps = counted * menu.length * outcomes.length;
      assertFits(states, steps);
    }
    // A narrow front can die out by bad luck, so the latest states get further tries.
    for (let again = 0; again < RETRIES && done === states.count; again++)
      tryFrom(Math.max(0, done - STATES_AT_ONCE), done);
  }
  return steps;
}
