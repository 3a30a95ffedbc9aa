// Value iteration on a graph (Puterman, Markov Decision Processes, chapters 4 and 8).
import { InputError } from '../../errors.js';
import type { Graph } from './graph.js';

export interface Solution {
  /** Each state's choice with 1, 2, ... periods left. The last table also serves all longer horizons. */
  tables: Int32Array[];
  /** Missing when episodes terminate before it shows. */
  longRunCost?: number;
}

/** The long-run cost lies between the least and the greatest gain of a sweep. They must agree to this share. */
const TOLERANCE = 1e-7;
/** Keeping some of the old values stops periodic chains from making them oscillate for ever. */
export const DAMPING = 0.1;
/** Sweeps under the current policy alone, after each full one. They cost a share of it, and do most of the settling. */
const POLICY_SWEEPS = 10;
const MOST_SWEEPS = 20_000;
/** Entries of rows read, in all sweeps. */
const MOST_WORK = 2e10;
const MOST_TABLE_ENTRIES = 1e8;

function expectation({ rows: { words, starts }, probabilities }: Graph, row: number, values: Float64Array): number {
  let sum = 0;
  const end = starts[row + 1];
  for (let at = starts[row] + 1, mass = words[at - 1]; at < end; at++) sum += probabilities[mass++] * values[words[at]];
  return sum;
}

class Sweeper {
  readonly table: Int32Array;
  private readonly values: Float64Array;
  private readonly updated: Float64Array;
  private readonly expected: Float64Array;
  /** States without choices have no gain, so the others' says nothing of the long run. */
  private readonly isClosed: boolean;

  constructor(private readonly graph: Graph) {
    this.table = new Int32Array(graph.firstChoice.length - 1);
    this.values = new Float64Array(graph.states.count);
    this.updated = new Float64Array(this.table.length);
    this.expected = new Float64Array(graph.rows.count);
    this.isClosed = this.table.length === graph.states.count;
  }

  /** Finds each state's best choice; of equally good ones, the first. Gives the long-run cost once it is known. */
  improve(damping: number): number | undefined {
    const { graph, table, values, updated, expected } = this;
    const { firstChoice, costOf, rowOf } = graph;
    for (let row = 0; row < expected.length; row++) expected[row] = expectation(graph, row, values);
    let [least, most, largest] = [Infinity, -Infinity, 0];
    for (let state = 0; state < table.length; state++) {
      let best = firstChoice[state];
      let lowest = costOf[best] + expected[rowOf[best]];
      for (let choice = best + 1; choice < firstChoice[state + 1]; choice++) {
        const value = costOf[choice] + expected[rowOf[choice]];
        if (value >= lowest - 1e-13 * Math.abs(lowest)) continue;
        best = choice;
        lowest = value;
      }
      table[state] = best;
      updated[state] = lowest;
      least = Math.min(least, lowest - values[state]);
      most = Math.max(most, lowest - values[state]);
      largest = Math.max(largest, Math.abs(lowest));
    }
    this.update(damping);
    // The long-run cost can be 0, and rounding error is more than any share of that.
    const isSettled = this.isClosed && most - least <= TOLERANCE * Math.abs(most) + 1e-12 * largest;
    return isSettled ? (least + most) / 2 : undefined;
  }

  followPolicy(): void {
    const { graph, table, values, updated } = this;
    for (let state = 0; state < table.length; state++)
      updated[state] = graph.costOf[table[state]] + expectation(graph, graph.rowOf[table[state]], values);
    this.update(DAMPING);
  }

  /** Values are kept relative to the start's. */
  private update(damping: number): void {
    const { values, updated } = this;
    const origin = this.isClosed ? updated[0] : 0;
    for (let state = 0; state < updated.length; state++)
      values[state] = damping * values[state] + (1 - damping) * (updated[state] - origin);
  }
}

const sweepWork = ({ rows, firstChoice }: Graph): number =>
  rows.starts[rows.count] + firstChoice[firstChoice.length - 1];

function solveLongRun(graph: Graph): Solution {
  const sweeper = new Sweeper(graph);
  const policyWork = (POLICY_SWEEPS * graph.states.count * graph.rows.starts[graph.rows.count]) / graph.rows.count;
  const mostSweeps = Math.min(MOST_SWEEPS, Math.ceil(MOST_WORK / (sweepWork(graph) + policyWork)));
  for (let sweep = 0; sweep < mostSweeps; sweep++) {
    const longRunCost = sweeper.improve(DAMPING);
    if (longRunCost !== undefined) return { tables: [sweeper.table], longRunCost };
    for (let again = 0; again < POLICY_SWEEPS; again++) sweeper.followPolicy();
  }
  throw new InputError(
    `The exact solver's long-run cost did not settle in ${mostSweeps} sweeps, as happens when some states can never be ` +
      'left. Set `episodeEnd` to terminate, or compare with tuned.',
  );
}

function solveHorizon(graph: Graph, horizon: number): Solution {
  const sweeper = new Sweeper(graph);
  const tables: Int32Array[] = [];
  let entries = 0;
  while (tables.length < Math.min(MOST_SWEEPS, MOST_WORK / sweepWork(graph)) && entries <= MOST_TABLE_ENTRIES) {
    const longRunCost = sweeper.improve(0);
    const last = tables.at(-1);
    const isSame = last?.every((choice, state) => choice === sweeper.table[state]);
    tables.push(last && isSame ? last : sweeper.table.slice());
    entries += isSame ? 0 : sweeper.table.length;
    if (longRunCost !== undefined || tables.length === horizon) return { tables, longRunCost };
  }
  throw new InputError(
    `The exact solver can go back ${tables.length} periods in this setting, and an episode has ${horizon} with its ` +
      'warm-up. Lower `periods`, or set `episodeEnd` to truncate.',
  );
}

export const iterate = (graph: Graph, horizon: number): Solution =>
  horizon === Infinity ? solveLongRun(graph) : solveHorizon(graph, horizon);
