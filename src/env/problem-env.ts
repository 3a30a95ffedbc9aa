// The single and the vector environment of any problem.
import { problemOf, resolveSetting } from '../problems/problem-of.js';
import type { ActionOf, ObservationOf, ProblemSetting } from './define/definition.js';
import type { Batch, Lanes } from './lanes.js';
import { ANY_PROBLEM, restoreState, type SavedState, saveState } from './saved-state.js';
import { type EnvOptions, SingleEnv } from './single-env.js';
import { type Outcome, outcomeOf } from './trace.js';
import { VectorEnv, type VectorEnvOptions } from './vector-env.js';

export interface ProblemStepInfo<Action> extends Outcome {
  /** The action that was taken. Under a wrapper it is what the wrapper's action came to. */
  action: Action;
  /** Whether the period is one of the warm-up, which reported averages leave out. */
  warmUp: boolean;
}

/** The Gym environment of a setting. The reward is minus the period's cost. */
export class ProblemEnv<Whole extends ProblemSetting> extends SingleEnv<
  Whole,
  ObservationOf<Whole>,
  ActionOf<Whole>,
  ProblemStepInfo<ActionOf<Whole>>
> {
  protected readonly actionWas = 'The action was';

  constructor(setting: Whole, options: EnvOptions = {}) {
    super(problemOf(setting), resolveSetting(setting) as Whole, options);
  }

  protected infoOf(lanes: Lanes, warmUp: boolean): ProblemStepInfo<ActionOf<Whole>> {
    return { action: lanes.engine.actionAt(lanes.actions, 0) as ActionOf<Whole>, ...outcomeOf(lanes, 0), warmUp };
  }

  /** The observation as one line of text. */
  render(): string {
    const { periodsLeft, setting, ...shown } = this.observe() as Record<string, number | number[]>;
    const short = (value: number): number => Number(value.toFixed(3));
    const parts = Object.entries(shown).map(
      ([name, value]) => `${name} ${Array.isArray(value) ? `[${value.map(short).join(' ')}]` : short(value)}`,
    );
    return [this.progress(), ...parts].join(' | ');
  }

  saveState(): SavedState {
    return saveState(this.simulator, ANY_PROBLEM);
  }

  /** Continues from a state saved by an environment of the same setting and options. Returns its observation. */
  restoreState(state: SavedState): ObservationOf<Whole> {
    restoreState(this.simulator, state, ANY_PROBLEM);
    return this.observe();
  }
}

/** A column for each name of an observation. A list takes as many entries a lane as it is long. */
export type BatchOf<Whole> = Batch & { readonly [Name in keyof ObservationOf<Whole>]: Float64Array };

/** Many ProblemEnvs in typed arrays. `step` takes each lane's quantities in turn, in the order of the problem's `actions`. */
export class VectorProblemEnv<Whole extends ProblemSetting> extends VectorEnv<
  Whole,
  ObservationOf<Whole>,
  ActionOf<Whole>,
  BatchOf<Whole>,
  SavedState
> {
  constructor(setting: Whole, options: VectorEnvOptions = {}) {
    super(problemOf(setting), resolveSetting(setting) as Whole, options, ANY_PROBLEM, 'action');
  }
}
