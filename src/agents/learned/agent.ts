import type { Policy } from '../../env/policy.js';
import { InputError, show } from '../../errors.js';
import { type Config, type ConfigInput, resolveConfig, varyConfig } from '../../problems/inventory/config.js';
import { singleBatch } from '../../problems/inventory/single-batch.js';
import { type ActionRule, largestAt, stretch } from './action-rule.js';
import { type AgentData, type InventoryView, type TrainingRecord, writeAgent } from './agent-data.js';
import { inference } from './inference.js';
import { networkPolicy } from './network-policy.js';
import { outsideScope } from './scope.js';
import type { Weights } from './weights.js';

interface Trained {
  readonly name: string;
  readonly training: TrainingRecord;
  /** Writes the agent file. It replaces an existing one only with `force`. */
  save(path: string, options?: { force?: boolean }): void;
}

/** A trained inventory policy. Used outside the settings it was trained for, it warns. */
export interface Agent extends Policy, Trained {
  /** The setting that `act` assumes: the one it was trained on, until `forSetting`. */
  readonly config: Config;
  forSetting(config: ConfigInput): Agent;
}

/** An agent trained on your own environment. It takes that environment's observations and gives its actions. */
export interface FlatAgent extends Trained {
  act(observation: Float32Array): number;
}

function trained(data: AgentData): Trained {
  return {
    name: data.name,
    training: data.training,
    save: (path, { force = false } = {}) => writeAgent(path, data, force),
  };
}

export function inventoryAgent(data: AgentData, view: InventoryView): Agent {
  const orderIn = networkPolicy(data.weights, data.action, view);
  const toBatch = singleBatch();
  const checked = new WeakSet<Config>();
  const warned = new Set<string>();
  let last: Config | undefined;

  /** Warns once for each measure, so that a population of thousands gives a few lines. */
  function check(config: Config): void {
    last = config;
    if (checked.has(config)) return;
    checked.add(config);
    const news = outsideScope(view.scope, config).filter(([measure]) => !warned.has(measure));
    if (news.length === 0) return;
    for (const [measure] of news) warned.add(measure);
    const how = news.map(([, phrase]) => phrase).join('; ');
    process.emitWarning(`Agent ${show(data.name)} is outside what it was trained for: ${how}.`, {
      code: 'OUTSIDE_TRAINING',
    });
  }

  function boundTo(config: Config): Agent {
    let assumed = config;
    return {
      ...trained(data),
      config,
      act(observation) {
        // The pipeline's length is the one part of the setting that an observation gives away.
        const leadTime = observation?.pipeline?.length ?? assumed.leadTime;
        if (leadTime !== assumed.leadTime && !observation.setting)
          assumed = varyConfig(config, { leadTime, startingPipeline: [] });
        const batch = toBatch(observation, assumed);
        if (batch.settings[0] !== last) check(batch.settings[0]);
        return orderIn(batch, 0);
      },
      actBatch(batch, orders) {
        for (let lane = 0; lane < batch.size; lane++) {
          if (batch.settings[lane] !== last) check(batch.settings[lane]);
          orders[lane] = orderIn(batch, lane);
        }
      },
      forSetting(input) {
        const setting = resolveConfig(input);
        check(setting);
        // A copy made with { ...agent, name } keeps its name.
        return { ...boundTo(setting), name: this.name };
      },
    };
  }
  return boundTo(view.config);
}

export function flatPolicy(weights: Weights, action: ActionRule): (observation: Float32Array) => number {
  const predict = inference(weights);
  return (observation) => {
    if (observation?.length !== weights.sizes[0] || !observation.every(Number.isFinite)) {
      throw new InputError(
        `This agent reads a Float32Array of ${weights.sizes[0]} finite numbers, not ${show(observation)}. Give it the observations of the environment it was trained on.`,
      );
    }
    const outputs = predict(observation);
    if (action.kind === 'mean') return stretch(outputs[0], action.low, action.high);
    return largestAt(outputs, 0, 'choices' in action ? action.choices : outputs.length);
  };
}

export function flatAgent(data: AgentData): FlatAgent {
  return { ...trained(data), act: flatPolicy(data.weights, data.action) };
}
