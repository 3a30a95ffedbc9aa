// Scores a rule's candidates on demand that really happened.
import type { Setting } from '../../env/setting.js';
import type { SettingPicker } from '../../env/setting-picker.js';
import { Simulator } from '../../env/simulator.js';
import type { Candidate, Trials } from '../tuning/trial.js';

/** The tuner sizes its samples for batched play. One window at a time costs about this many of its periods. */
const PERIODS_A_WINDOW = 150;

export class RecordedTrial implements Trials {
  private readonly simulator: Simulator;

  /** `setting` is a typical one, by which the search sizes its steps. */
  constructor(
    private readonly picker: SettingPicker,
    readonly setting: Setting,
    private readonly seed = 0,
  ) {
    this.simulator = new Simulator(picker, { size: 1, purpose: 'training', seed });
  }

  episodesIn(periods: number): number {
    return this.picker.varies ? Math.ceil(periods / PERIODS_A_WINDOW) : 1;
  }

  costs(candidates: readonly Candidate[], episodes: number, first = 0): number[] {
    const { picker, simulator } = this;
    const { observations, actions, cost } = simulator.lanes;
    const totals = candidates.map(() => 0);
    for (let episode = first; episode < first + episodes; episode++) {
      const setting = picker.of(this.seed, 'training', episode);
      for (const [index, candidate] of candidates.entries()) {
        const policy = candidate(setting);
        simulator.start(0, episode, setting);
        simulator.lanes.clear();
        do policy.actBatch?.(observations, actions);
        while (simulator.advance(0, 1) === 0);
        totals[index] += cost[0];
      }
    }
    return totals;
  }
}
