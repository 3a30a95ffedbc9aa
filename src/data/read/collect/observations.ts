import { InputError } from '../../../errors.js';
import { limits } from '../limits.js';
import { figure } from '../wording.js';

/** The label of a value that holds for all times. */
export const UNDATED = -1;

const BLOCK = 1 << 16;

type Numbers = Uint8Array | Uint16Array | Int32Array | Float64Array;

/** A copy in the smallest type that holds every number exactly. */
function packed(numbers: Int32Array | Float64Array): Numbers {
  let bits = 0;
  if (numbers instanceof Int32Array) for (let at = 0; at < BLOCK; at++) bits |= numbers[at];
  else {
    for (let at = 0; at < BLOCK; at++) {
      if (numbers[at] !== (numbers[at] | 0)) return numbers.slice();
      bits |= numbers[at];
    }
  }
  return bits >>> 8 === 0
    ? new Uint8Array(numbers)
    : bits >>> 16 === 0
      ? new Uint16Array(numbers)
      : new Int32Array(numbers);
}

interface Block {
  /** With a `firstGroup`, each is the step from the one before, which is mostly 0 or 1. */
  groups: Numbers;
  firstGroup?: number;
  labels: Numbers;
  values: Numbers;
}

const newBlock = () => ({
  groups: new Int32Array(BLOCK),
  labels: new Int32Array(BLOCK),
  values: new Float64Array(BLOCK),
});

/** Every value read, mostly at 3 to 7 bytes each. Blocks of a fixed size grow without copying. */
export class Observations {
  size = 0;
  /** All values of a group come before those of the next. */
  isGrouped = true;
  private lastGroup = 0;
  private readonly open = newBlock();
  private readonly unpacked = newBlock();
  private readonly full: Block[] = [];

  /** `group` stands for the item and `label` for the time. Both get their meaning once the file is read. */
  add(group: number, label: number, value: number): void {
    if (this.size === limits.values) {
      throw new InputError(`The file has more than ${figure(limits.values)} values, the limit. Split it by item.`);
    }
    if (group < this.lastGroup) this.isGrouped = false;
    this.lastGroup = group;
    const { groups, labels, values } = this.open;
    const at = this.size++ % BLOCK;
    groups[at] = group;
    labels[at] = label;
    values[at] = value;
    if (at < BLOCK - 1) return;
    const firstGroup = this.isGrouped ? groups[0] : undefined;
    for (let each = BLOCK - 1; this.isGrouped && each >= 0; each--) groups[each] -= groups[Math.max(0, each - 1)];
    this.full.push({ groups: packed(groups), firstGroup, labels: packed(labels), values: packed(values) });
  }

  /** Visits the values of the groups from `from` up to `to`, in the order of the file. */
  each(visit: (group: number, label: number, value: number) => void, from = 0, to: number = limits.items): void {
    // Unpacking a block first lets the loop see one type of array.
    const { groups, labels, values } = this.unpacked;
    const blocks: Block[] = [...this.full, this.open];
    for (const [index, block] of blocks.entries()) {
      const { firstGroup } = block;
      const count = block === this.open ? this.size % BLOCK : BLOCK;
      if (this.isGrouped && ((firstGroup ?? 0) >= to || (blocks[index + 1]?.firstGroup ?? from) < from)) continue;
      groups.set(block.groups.subarray(0, count));
      labels.set(block.labels.subarray(0, count));
      values.set(block.values.subarray(0, count));
      for (let at = 0, group = firstGroup ?? 0; at < count; at++) {
        group = firstGroup === undefined ? groups[at] : group + groups[at];
        if (group >= from && group < to) visit(group, labels[at], values[at]);
      }
    }
  }
}
