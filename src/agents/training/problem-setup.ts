import type { DemandSource } from '../../dgp/sources.js';
import type { Encoding, ScaleOptions } from '../../env/encoding.js';
import type { SettingPicker } from '../../env/setting-picker.js';
import { Simulator } from '../../env/simulator.js';
import type { ActionRule } from '../learned/action-rule.js';
import { type AnyAgent, problemAgent } from '../learned/agent.js';
import type { AgentData, TrainedFor } from '../learned/agent-data.js';
import { networkPolicy } from '../learned/network-policy.js';
import { scopeOf } from '../learned/scope.js';
import type { Weights } from '../learned/weights.js';
import { ProblemEnvs } from './problem-envs.js';
import type { EnvsOptions, Scores, Setup } from './setup.js';
import type { TrainingEnvs } from './training-envs.js';

const VALIDATION_LANES = 128;

/** Learning a problem, in one setting or in many. */
export class ProblemSetup implements Setup<AnyAgent> {
  readonly trainedFor: TrainedFor;
  readonly encoding: Encoding;

  constructor(
    readonly picker: SettingPicker,
    { demandScaling, orderUpTo }: ScaleOptions,
    readonly source?: DemandSource,
  ) {
    const { problem, base: config } = picker;
    const spec = { config, features: problem.featureSpec(picker), scope: scopeOf(picker), demandScaling, orderUpTo };
    this.trainedFor = spec;
    this.encoding = problem.encoding(spec);
  }

  envs(options: EnvsOptions): TrainingEnvs {
    const choices = options.menu ? this.encoding.menuSize(options.choices) : 0;
    return new ProblemEnvs(this.picker, this.encoding, { ...options, choices, source: this.source });
  }

  actionRule({ choices }: TrainingEnvs, outputs: 'logits' | 'values'): ActionRule {
    if (choices === 0) return { kind: 'mean', low: -1, high: 1 };
    // Only a menu of one quantity has an order, and so a median.
    return { kind: outputs === 'logits' && this.encoding.outputCount === 1 ? 'median' : 'best', choices };
  }

  validate(weights: Weights, action: ActionRule, seed: number, episodes: number): Scores {
    const actIn = networkPolicy(weights, action, this.encoding);
    const size = Math.min(VALIDATION_LANES, episodes);
    const simulator = new Simulator(this.picker, { size, purpose: 'validation', seed, source: this.source });
    const { lanes, remaining } = simulator;
    const costs = new Float64Array(episodes);
    const totals = new Float64Array(episodes);
    for (let first = 0; first < episodes; first += size) {
      for (let lane = 0; lane < Math.min(size, episodes - first); lane++) simulator.start(lane, first + lane);
      while (remaining.some((left) => left > 0)) {
        for (const [from, to] of simulator.running()) {
          for (let lane = from; lane < to; lane++)
            actIn(lanes.observations, lane, lanes.actions, lane * lanes.actionWidth);
          simulator.step(from, to);
          for (let lane = from; lane < to; lane++) {
            const { periods } = lanes.settings[lane];
            totals[first + lane] += lanes.cost[lane];
            if (remaining[lane] < periods) costs[first + lane] += lanes.cost[lane] / periods;
          }
        }
      }
    }
    return { costs, totals };
  }

  agent(data: AgentData): AnyAgent {
    return problemAgent(data, this.trainedFor, this.picker.problem);
  }
}
