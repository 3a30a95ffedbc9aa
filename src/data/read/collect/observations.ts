import { InputError } from '../../../errors.js';
import { limits } from '../limits.js';
import { figure } from '../wording.js';

const BLOCK = 1 << 16;

interface Block {
  groups: Int32Array;
  labels: Int32Array;
  values: Float64Array;
}

/** Every value read, at 16 bytes each. Blocks of a fixed size grow without copying. */
export class Observations {
  size = 0;
  private readonly blocks: Block[] = [];

  /** `group` stands for the item and `label` for the time. Both get their meaning once the file is read. */
  add(group: number, label: number, value: number): void {
    const at = this.size % BLOCK;
    if (this.size === limits.values) {
      throw new InputError(`The file has more than ${figure(limits.values)} values, the limit. Split it by item.`);
    }
    if (at === 0)
      this.blocks.push({
        groups: new Int32Array(BLOCK),
        labels: new Int32Array(BLOCK),
        values: new Float64Array(BLOCK),
      });
    const block = this.blocks[this.blocks.length - 1];
    block.groups[at] = group;
    block.labels[at] = label;
    block.values[at] = value;
    this.size++;
  }

  each(visit: (group: number, label: number, value: number) => void): void {
    for (const [index, { groups, labels, values }] of this.blocks.entries()) {
      const count = Math.min(BLOCK, this.size - index * BLOCK);
      for (let at = 0; at < count; at++) visit(groups[at], labels[at], values[at]);
    }
  }
}
