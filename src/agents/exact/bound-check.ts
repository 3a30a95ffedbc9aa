// Holding the state within bounds changes the problem, unless the policy found keeps away from them.
import { InputError } from '../../errors.js';
import type { Graph } from './graph.js';
import { DAMPING } from './value-iteration.js';

/** The share of periods that may be spent on a bound. */
const MOST_SHARE = 1e-5;
const MOST_PERIODS = 5000;

/** The distribution of states one period later. */
function moveOn({ rows, rowOf, probabilities }: Graph, table: Int32Array, shares: Float64Array): Float64Array {
  const { words, starts } = rows;
  const next = new Float64Array(shares.length);
  for (let state = 0; state < table.length; state++) {
    const share = shares[state];
    if (share < 1e-18) continue;
    const row = rowOf[table[state]];
    for (let at = starts[row] + 1, mass = words[at - 1]; at < starts[row + 1]; at++)
      next[words[at]] += share * probabilities[mass++];
  }
  return next;
}

/** The share of periods spent in each state: over an episode, or in the long run. */
function visits(graph: Graph, tables: readonly Int32Array[], horizon: number): Float64Array {
  let shares: Float64Array = new Float64Array(graph.states.count);
  shares[0] = 1;
  if (horizon < Infinity) {
    const periods = Math.min(horizon, tables.length + MOST_PERIODS);
    const mean = new Float64Array(shares.length);
    for (let left = periods; left > 0; left--) {
      shares = moveOn(graph, tables[Math.min(left, tables.length) - 1], shares);
      for (let state = 0; state < mean.length; state++) mean[state] += shares[state] / periods;
    }
    return mean;
  }
  for (let period = 0, change = 1; period < MOST_PERIODS && change > 1e-9; period++) {
    const next = moveOn(graph, tables[0], shares);
    change = 0;
    for (let state = 0; state < next.length; state++) {
      change += Math.abs(next[state] - shares[state]);
      shares[state] = DAMPING * shares[state] + (1 - DAMPING) * next[state];
    }
  }
  return shares;
}

export function assertClearOfBounds(graph: Graph, tables: readonly Int32Array[], horizon: number): void {
  const { states } = graph;
  if (![...states.least, ...states.most].some(Number.isFinite)) return;
  const shares = visits(graph, tables, horizon);
  for (const [at, name] of states.names.entries()) {
    for (const bound of [states.least[at], states.most[at]]) {
      const isOn = (state: number): boolean => states.numberIn(state, at) === bound && states.isOnBound(state, at);
      const share = shares.reduce((sum, each, state) => (each > 0 && isOn(state) ? sum + each : sum), 0);
      if (share <= MOST_SHARE) continue;
      throw new InputError(
        `The exact solver's policy has ${name} at its bound of ${bound} in ${Number((100 * share).toPrecision(2))}% of ` +
          `periods, so it need not be optimal. Widen the bounds of ${name}, and check that some policy can keep it within them.`,
      );
    }
  }
}
