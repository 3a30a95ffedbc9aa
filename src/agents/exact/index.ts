// The optimum of any small problem, from its own step: find the reachable states, then run value iteration.
import { LRUCache } from 'lru-cache';
import { type Batch, columnOf } from '../../env/lanes.js';
import type { AnyPolicy } from '../../env/policy.js';
import type { Optimum, Problem } from '../../env/problem.js';
import type { Setting } from '../../env/setting.js';
import { InputError } from '../../errors.js';
import { assertClearOfBounds } from './bound-check.js';
import { explore } from './graph.js';
import { type Model, modelOf, writeAction } from './model.js';
import { estimateSteps } from './size.js';
import type { States } from './states.js';
import { iterate } from './value-iteration.js';

interface ExactPolicy extends AnyPolicy {
  readonly longRunCost?: number;
}

const SLOW_STEPS = 5e7;

/** `tables` hold places in the menu. A state that was not solved acts as the nearest one does, within its own limits. */
function policyOf({ engine, setting, menu }: Model, states: States, tables: readonly Int32Array[]): AnyPolicy {
  const width = menu[0].length;
  const actBatch = (batch: Batch, actions: Float64Array): void => {
    const columns = engine.shape.state.map(({ name }) => columnOf(batch, name));
    for (let lane = 0; lane < batch.size; lane++) {
      const table = tables[Math.max(1, Math.min(batch.periodsLeft[lane], tables.length)) - 1];
      writeAction(actions, menu[table[states.nearest(columns, lane, table.length)]], lane, lane + 1);
      engine.limit(batch, lane, actions, lane * width, true);
    }
  };
  const act = (observation: unknown): unknown => {
    const action = new Float64Array(width);
    actBatch(engine.batchOf(observation, setting), action);
    return engine.actionAt(action, 0);
  };
  return { name: 'optimal', act, actBatch };
}

function solve(model: Model): ExactPolicy {
  const graph = explore(model);
  const { tables, longRunCost } = iterate(graph, model.horizon);
  assertClearOfBounds(graph, tables, model.horizon);
  // From choices to actions, so that the graph need not be kept.
  for (const table of new Set(tables)) table.set(table.map((choice) => graph.actionOf[choice]));
  return { ...policyOf(model, graph.states, tables), longRunCost };
}

/** What is known of a setting. A reason that only solving brings to light is kept too. */
interface Known {
  reason?: string;
  steps?: number;
  policy?: ExactPolicy;
}

function noteRefusal(known: Known, run: () => void): void {
  try {
    run();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    known.reason = error.message;
  }
}

const caches = new WeakMap<Problem, LRUCache<string, Known>>();

export function exactOptimum(problem: Problem): Optimum {
  const cache = caches.get(problem) ?? new LRUCache<string, Known>({ max: 16 });
  caches.set(problem, cache);
  const sized = (setting: Setting): Known => {
    const key = JSON.stringify(setting);
    const known = cache.get(key) ?? {};
    if (!cache.has(key))
      noteRefusal(known, () => {
        known.steps = estimateSteps(modelOf(problem, setting));
      });
    cache.set(key, known);
    return known;
  };
  return {
    whyNot: (setting) => sized(setting).reason,
    isSlow: (settings) => settings.reduce((sum, setting) => sum + (sized(setting).steps ?? 0), 0) > SLOW_STEPS,
    make(setting) {
      const known = sized(setting);
      if (!known.reason)
        noteRefusal(known, () => {
          known.policy ??= solve(modelOf(problem, setting));
        });
      if (known.policy) return known.policy;
      throw new InputError(known.reason as string);
    },
  };
}
