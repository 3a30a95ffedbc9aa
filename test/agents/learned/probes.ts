// Environments so small that what a learner must learn on them is known.
import { Box, Discrete, RandomStream } from '../../../src/index.js';

/**
 * The observation is a hidden sign, shown in the first step only if `shown`, then the step's number and the last action.
 * `reward` gets { sign, step, action, first }, where `first` is the episode's first action.
 */
export function probe({
  length = 1,
  end = 'terminated',
  actionSpace = new Discrete(2),
  shown = true,
  clock = true,
  reward,
}) {
  return () => {
    const random = new RandomStream();
    let state = { sign: 0, step: 0, first: 0 };
    const observe = () =>
      Float32Array.of(shown ? state.sign : 0, clock ? state.step : 0, clock ? (state.first ?? 0) : 0);
    return {
      observationSpace: new Box(3, -1000, 1000),
      actionSpace,
      reset({ seed } = {}) {
        if (seed !== undefined) random.restart(seed, 'training', 0, 'demand');
        state = { sign: random.uniform() < 0.5 ? -1 : 1, step: 0 };
        return { observation: observe(), info: {} };
      },
      step(action) {
        state.first ??= action;
        const gained = reward({ ...state, action });
        const over = ++state.step === length;
        return {
          observation: observe(),
          reward: gained,
          terminated: over && end === 'terminated',
          truncated: over && end === 'truncated',
          info: {},
        };
      },
    };
  };
}

export const matches = (action, sign) => Number(action === Number(sign > 0));
export const firstActions = (agent) => [-1, 1].map((sign) => agent.act(Float32Array.of(sign, 0, 0)));

/** INVENTORY_GYM_BACKEND=native runs the learners' tests on tfjs-node. */
export const backend = process.env.INVENTORY_GYM_BACKEND ?? 'wasm';
