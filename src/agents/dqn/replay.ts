import type { RandomStream } from '../../dgp/random.js';
import { type Arena, copyRows, emptySight, type Sight } from '../training/arena.js';

/** One row a transition. */
export interface Transitions {
  before: Sight;
  actions: Float32Array;
  rewards: Float32Array;
  after: Sight;
  /** 1 where the value of `after` counts, and 0 where the episode was over. */
  continues: Uint8Array;
}

export function emptyTransitions(rows: number, featureCount: number): Transitions {
  return {
    before: emptySight(rows, featureCount),
    actions: new Float32Array(rows),
    rewards: new Float32Array(rows),
    after: emptySight(rows, featureCount),
    continues: new Uint8Array(rows),
  };
}

export interface ReplayState {
  added: number;
  stored: Transitions;
}

/** The latest transitions of an arena, kept and drawn in whole groups. */
export class Replay {
  private added = 0;
  private stored: Transitions;
  private readonly capacity: number;

  constructor(
    private readonly arena: Arena,
    capacity: number,
    private readonly bootstrapTruncated: boolean,
  ) {
    this.capacity = Math.ceil(capacity / arena.size) * arena.size;
    this.stored = emptyTransitions(this.capacity, arena.featureCount);
  }

  /** Steps the arena and keeps what happened. */
  step(actions: Float32Array): void {
    const { arena, stored } = this;
    const first = this.added % this.capacity;
    copyRows(arena.sight, 0, stored.before, first, arena.size);
    arena.step(actions);
    copyRows(arena.sight, 0, stored.after, first, arena.size);
    stored.actions.set(actions, first);
    stored.rewards.set(arena.rewards, first);
    for (let lane = 0; lane < arena.size; lane++) {
      const truncated = arena.truncated[lane] === 1;
      // The arena has already reset this lane, and a transition must not reach into the next episode.
      if (truncated) copyRows(arena.finalSight, lane, stored.after, first + lane, 1);
      stored.continues[first + lane] = Number(truncated ? this.bootstrapTruncated : !arena.terminated[lane]);
    }
    this.added += arena.size;
  }

  /** Fills `batch` with groups drawn at random. */
  draw(random: RandomStream, batch: Transitions): void {
    const { stored } = this;
    const { groupSize } = this.arena;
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
