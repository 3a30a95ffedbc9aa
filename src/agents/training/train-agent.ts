// Puts a run together: its plan, its task and its learner.

import { InputError } from '../../errors.js';
import { type ConfigInput, resolveConfig } from '../../problems/inventory/config.js';
import type { ScaleOptions } from '../../problems/inventory/order-scale.js';
import { Dcl } from '../dcl/dcl.js';
import type { DclSettings } from '../dcl/dcl-options.js';
import { Dqn } from '../dqn/dqn.js';
import type { DqnSettings } from '../dqn/dqn-options.js';
import type { ActionRule } from '../learned/action-rule.js';
import type { Agent, FlatAgent } from '../learned/agent.js';
import { Ppo } from '../ppo/ppo.js';
import type { PpoSettings } from '../ppo/ppo-options.js';
import { backendFor, onBackend } from './backend.js';
import type { FlatEnv } from './custom-arena.js';
import { CustomTask } from './custom-task.js';
import { InventoryTask } from './inventory-task.js';
import type { Learner } from './learner.js';
import { runTraining } from './run.js';
import { RunFolder, type RunPlan } from './run-folder.js';
import type { RunOptions } from './run-options.js';
import { freshPlan, type LearnerName, resumedPlan, splitOptions } from './run-plan.js';
import type { Task } from './task.js';

type Trained = Agent | FlatAgent;
export type Problem = ConfigInput | (() => FlatEnv);

const MAKERS: Record<LearnerName, (task: Task<Trained>, plan: RunPlan) => [Learner, ActionRule]> = {
  ppo(task, { seed, options }) {
    const settings = options as PpoSettings;
    const arena = task.arena({ ...settings, menu: settings.action === 'menu', seed });
    return [new Ppo(arena, settings, seed), task.actionRule(arena, 'logits')];
  },
  dqn(task, { seed, options }) {
    const settings = options as DqnSettings;
    const arena = task.arena({ ...settings, menu: true, seed });
    if (arena.choices === 0) throw new InputError('DQN needs a Discrete actionSpace. Use trainPpo for an Interval.');
    return [new Dqn(arena, settings, seed), task.actionRule(arena, 'values')];
  },
  dcl(task, { seed, options }) {
    if (!(task instanceof InventoryTask) || task.source) {
      throw new InputError(
        'DCL draws futures from the demand process, so it needs a config and no `source`. Use trainPpo or trainDqn.',
      );
    }
    const dcl = new Dcl(task.settings, task.inventory, options as DclSettings, seed);
    return [dcl, dcl.action];
  },
};

export async function trainAgent(name: LearnerName, problem: Problem = {}, options: unknown = {}): Promise<Trained> {
  if (typeof (problem as unknown as FlatEnv)?.step === 'function') {
    throw new InputError(
      'Learners need many environments, not one. Give a config, or a function that makes an environment.',
    );
  }
  const config = typeof problem === 'function' ? null : resolveConfig(problem);
  const { run, given } = splitOptions(name, options);
  if (run.resume && run.out === undefined)
    throw new InputError('`resume` needs `out`: the folder of the run to go on with.');
  const folder = run.out === undefined ? undefined : new RunFolder(run.out);
  const train = async (): Promise<Trained> => {
    const resumed = run.resume ? folder?.read() : undefined;
    const plan = resumed ? resumedPlan(resumed.plan, name, config, run, given) : freshPlan(name, config, run, given);
    folder?.check(run.force || resumed !== undefined);
    const task: Task<Trained> = config
      ? new InventoryTask(config, { ...plan, source: run.source }, plan.options as unknown as ScaleOptions)
      : new CustomTask(problem as () => FlatEnv);
    return onBackend(backendFor(run.backend, resumed?.backend), (backend) => {
      const [learner, action] = MAKERS[name](task, plan);
      const onProgress = run.onProgress as RunOptions<Trained>['onProgress'];
      return runTraining({ ...run, onProgress, plan, task, learner, action, backend, folder, resumed });
    });
  };
  return folder ? folder.hold(train) : train();
}
