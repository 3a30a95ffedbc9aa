// Finds every state that can be reached from the start, and where each action leads from it.
import type { Lanes } from '../../env/lanes.js';
import { InputError, show } from '../../errors.js';
import { ListSet, NumberLists, withRoom } from './list-set.js';
import { lanesFor, type Model, writeAction, writeOutcome } from './model.js';
import { assertFits } from './size.js';
import { States } from './states.js';

/** A choice is a state with an action that it allows. A row is a distribution of next states, which many choices may share. */
export interface Graph {
  readonly states: States;
  /** A state's choices run from its entry to the next state's. States first met at the horizon have none. */
  readonly firstChoice: Int32Array;
  /** For each choice: its action's place in the menu, its expected cost, and its row. */
  readonly actionOf: Int32Array;
  readonly costOf: Float64Array;
  readonly rowOf: Int32Array;
  /** A row is where its probabilities start in `probabilities`, and then its next states. */
  readonly rows: ListSet;
  readonly probabilities: Float64Array;
}

const LANES = 1024;

/** The places in the menu of the actions that the state in `lanes` allows. Lane i holds action i. */
function allowedIn(lanes: Lanes, periodsLeft: number): number[] {
  const { engine, observations, actions, size } = lanes;
  const allowed: number[] = [];
  lanes.chance.periodsLeft.fill(periodsLeft);
  for (let lane = 0; lane < size; lane++) {
    const refused = engine.firstRefused(observations, actions, lane, size);
    while (lane < (refused < 0 ? size : refused)) allowed.push(lane++);
  }
  return allowed;
}

/** Makes rows from lanes that have played every outcome. Outcomes with the same next state become one entry. */
class RowMaker {
  readonly rows = new ListSet();
  readonly patterns: NumberLists;
  private readonly row: Int32Array;
  /** For each state, its place in the row at hand, or rubbish from an earlier row. */
  private places = new Int32Array(1024);

  constructor(
    private readonly states: States,
    private readonly masses: Float64Array,
  ) {
    this.patterns = new NumberLists(masses.length);
    this.row = new Int32Array(masses.length + 1);
  }

  add(lanes: Lanes, from: number): number {
    const { states, masses, row, patterns } = this;
    const merged = patterns.key;
    this.places = withRoom(this.places, states.count + masses.length);
    const { places } = this;
    let length = 0;
    for (let outcome = 0; outcome < masses.length; outcome++) {
      const next = states.add(lanes.state, from + outcome);
      const place = places[next];
      if (place < length && row[place + 1] === next) merged[place] += masses[outcome];
      else {
        places[next] = length;
        merged[length++] = masses[outcome];
        row[length] = next;
      }
    }
    row[0] = patterns.startOf(patterns.add(length));
    return this.rows.add(row, length + 1);
  }
}

function meanCost({ cost }: Lanes, from: number, masses: Float64Array): number {
  let sum = 0;
  for (let outcome = 0; outcome < masses.length; outcome++) sum += masses[outcome] * cost[from + outcome];
  return sum;
}

export function explore(model: Model): Graph {
  const { problem, setting, engine, horizon, menu, outcomes } = model;
  const states = new States(problem, setting, engine.shape.state);
  const masses = Float64Array.from(outcomes, ({ probability }) => probability);
  const maker = new RowMaker(states, masses);
  const each = outcomes.length;
  const atOnce = Math.min(menu.length, Math.ceil(LANES / each));
  const lanes = lanesFor(model, atOnce * each);
  for (let lane = 0; lane < lanes.size; lane++) writeOutcome(lanes, lane, outcomes[lane % each]);
  const offers = lanesFor(model, menu.length);
  for (const [lane, action] of menu.entries()) writeAction(offers.actions, action, lane, lane + 1);

  const allowedAt = (state: number): number[] => {
    states.write(state, offers, 0, offers.size);
    const allowed = allowedIn(offers, horizon);
    if (horizon < Infinity && String(allowedIn(offers, 1)) !== String(allowed))
      throw new InputError('The exact solver needs a limit that does not depend on periodsLeft. Compare with tuned.');
    if (allowed.length > 0) return allowed;
    throw new InputError(`No action is allowed in the state ${show(offers.read(0))}. Let limit allow at least one.`);
  };

  const firstChoice = [0];
  let [actionOf, rowOf, costOf] = [new Int32Array(1024), new Int32Array(1024), new Float64Array(1024)];
  let [state, choices] = [0, 0];
  for (let depth = 0; depth < horizon && state < states.count; depth++) {
    for (const end = states.count; state < end; state++) {
      const allowed = allowedAt(state);
      const room = choices + allowed.length;
      assertFits(states, room * each);
      [actionOf, rowOf, costOf] = [withRoom(actionOf, room), withRoom(rowOf, room), withRoom(costOf, room)];
      for (let first = 0; first < allowed.length; first += atOnce) {
        const count = Math.min(atOnce, allowed.length - first);
        states.write(state, lanes, 0, count * each);
        for (let at = 0; at < count; at++)
          writeAction(lanes.actions, menu[allowed[first + at]], at * each, (at + 1) * each);
        lanes.cost.fill(0);
        engine.advance(lanes, 0, count * each);
        for (let at = 0; at < count; at++, choices++) {
          actionOf[choices] = allowed[first + at];
          costOf[choices] = meanCost(lanes, at * each, masses);
          rowOf[choices] = maker.add(lanes, at * each);
        }
      }
      firstChoice.push(choices);
    }
  }
  const { rows, patterns } = maker;
  return {
    states,
    firstChoice: Int32Array.from(firstChoice),
    actionOf,
    costOf,
    rowOf,
    rows,
    probabilities: patterns.numbers,
  };
}
