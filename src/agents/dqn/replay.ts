import type { RandomStream } from '../../dgp/random.js';
import { copyRows, emptyInputs, type Inputs, type TrainingEnvs } from '../training/training-envs.js';

/** One row a transition. */
export interface Transitions {
  before: Inputs;
  actions: Float32Array;
  rewards: Float32Array;
  after: Inputs;
  /** 1 where the value of `after` counts, and 0 where the episode was over. */
  continues: Uint8Array;
}

export function emptyTransitions(rows: number, featureCount: number): Transitions {
  return {
    before: emptyInputs(rows, featureCount),
    actions: new Float32Array(rows),
    rewards: new Float32Array(rows),
    after: emptyInputs(rows, featureCount),
    continues: new Uint8Array(rows),
  };
}

export interface ReplayState {
  added: number;
  stored: Transitions;
}

/** The latest transitions of some environments, kept and drawn in whole groups. */
export class Replay {
  private added = 0;
  private stored: Transitions;
  private readonly capacity: number;

  constructor(
    private readonly envs: TrainingEnvs,
    capacity: number,
    private readonly bootstrapTruncated: boolean,
  ) {
    this.capacity = Math.ceil(capacity / envs.size) * envs.size;
    this.stored = emptyTransitions(this.capacity, envs.featureCount);
  }

  /** Steps the environments and keeps what happened. */
  step(actions: Float32Array): void {
    const { envs, stored } = this;
    const first = this.added % this.capacity;
    copyRows(envs.inputs, 0, stored.before, first, envs.size);
    envs.step(actions);
    copyRows(envs.inputs, 0, stored.after, first, envs.size);
    stored.actions.set(actions, first);
    stored.rewards.set(envs.rewards, first);
    for (let lane = 0; lane < envs.size; lane++) {
      const truncated = envs.truncated[lane] === 1;
      // This lane has already been reset, and a transition must not reach into the next episode.
      if (truncated) copyRows(envs.finalInputs, lane, stored.after, first + lane, 1);
      stored.continues[first + lane] = Number(truncated ? this.bootstrapTruncated : !envs.terminated[lane]);
    }
    this.added += envs.size;
  }

  /** Fills `batch` with groups drawn at random. */
  draw(random: RandomStream, batch: Transitions): void {
    const { stored } = this;
    const { groupSize } = this.envs;
    const groups = Math.min(this.added, this.capacity) / groupSize;
    for (let to = 0; to < batch.actions.length; to += groupSize) {
      const from = random.below(groups) * groupSize;
      copyRows(stored.before, from, batch.before, to, groupSize);
      copyRows(stored.after, from, batch.after, to, groupSize);
      for (let member = 0; member < groupSize; member++) {
        batch.actions[to + member] = stored.actions[from + member];
        batch.rewards[to + member] = stored.rewards[from + member];
        batch.continues[to + member] = stored.continues[from + member];
      }
    }
  }

  save(): ReplayState {
    return { added: this.added, stored: this.stored };
  }

  restore({ added, stored }: ReplayState): void {
    this.added = added;
    this.stored = stored;
  }
}
