// The observations and actions of a defined problem, as spaces.
import type { Batch } from '../lanes.js';
import { Lanes } from '../lanes.js';
import { episodeLength } from '../setting.js';
import type { SettingPicker } from '../setting-picker.js';
import type { Values } from '../shape.js';
import { widthOf } from '../shape.js';
import { Space } from '../spaces.js';
import { observationMisfit } from './defined-engine.js';
import { misfit } from './faults.js';

/** Nothing says which states can be reached, so any finite numbers of the right shape belong. Samples are first states. */
export class Observations extends Space<object> {
  constructor(private readonly picker: SettingPicker) {
    super();
  }

  sample(): object {
    const { problem, engine, varies } = this.picker;
    const setting = this.picker.of(0, 'test', this.random.below(2 ** 32));
    const lanes = new Lanes(engine, 1);
    lanes.start(0, setting);
    for (const [stream, { mean, sd }] of (problem.demands?.(setting) ?? [setting.demand]).entries()) {
      lanes.chance.forecast[stream] = (2 * mean + 1) * this.random.uniform();
      lanes.chance.mse[stream] = 0.25 + 2 * sd * sd * this.random.uniform();
    }
    lanes.chance.periodsLeft[0] =
      setting.episodeEnd === 'truncate' ? Infinity : 1 + this.random.below(episodeLength(setting));
    return { ...engine.observe(lanes.observations, 0), ...(varies && { setting }) };
  }

  contains(value: unknown): value is object {
    if (observationMisfit(value, this.picker.engine.shape)) return false;
    const { periodsLeft } = value as Values;
    return this.picker.base.episodeEnd === 'truncate' ? periodsLeft === null : Number.isInteger(periodsLeft);
  }
}

/** Named whole numbers within their fixed limits. Samples stay near the demand, and are allowed in the current state. */
export class Actions extends Space<unknown> {
  constructor(
    private readonly picker: SettingPicker,
    private readonly current: () => Batch | undefined,
  ) {
    super();
  }

  sample(): unknown {
    const { problem, engine, base } = this.picker;
    const { least, most } = problem.limits(base);
    const typical = Math.max(1, Math.ceil(2 * base.demand.mean + base.demand.sd));
    const action = Float64Array.from(
      least,
      (low, index) => low + this.random.below(Math.min(most[index] - low, typical) + 1),
    );
    const batch = this.current();
    if (batch) engine.limit(batch, 0, action, 0, true);
    return engine.actionAt(action, 0);
  }

  contains(value: unknown): value is unknown {
    const { problem, engine, base } = this.picker;
    if (typeof value !== 'number' && misfit(value, engine.shape.action, 'action')) return false;
    const { least, most } = problem.limits(base);
    const action = new Float64Array(widthOf(engine.shape.action)).fill(Number.NaN);
    engine.writeAction(value, action, 0);
    return action.every(
      (quantity, index) => Number.isInteger(quantity) && quantity >= least[index] && quantity <= most[index],
    );
  }
}
