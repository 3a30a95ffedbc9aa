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
  for (let at = 0; at < numbers.length; at++) {
    if (numbers[at] !== (numbers[at] | 0)) return numbers.slice();
    bits |= numbers[at];
  }
  return bits >>> 8 === 0
    ? new Uint8Array(numbers)
    : bits >>> 16 === 0
      ? new Uint16Array(numbers)
      : new Int32Array(numbers);
}

const newBlock = () => ({
  groups: new Int32Array(BLOCK),
  labels: new Int32Array(BLOCK),
  values: new Float64Array(BLOCK),
});

/** Every value read, mostly at 4 to 7 bytes each. Blocks of a fixed size grow without copying. */
export class Observations {
  size = 0;
  private readonly open = newBlock();
  private readonly full: Record<'groups' | 'labels' | 'values', Numbers>[] = [];

  /** `group` stands for the item and `label` for the time. Both get their meaning once the file is read. */
  add(group: number, label: number, value: number): void {
    if (this.size === limits.values) {
      throw new InputError(`The file has more than ${figure(limits.values)} values, the limit. Split it by item.`);
    }
    const { groups, labels, values } = this.open;
    const at = this.size++ % BLOCK;
    groups[at] = group;
    labels[at] = label;
    values[at] = value;
    if (at === BLOCK - 1) this.full.push({ groups: packed(groups), labels: packed(labels), values: packed(values) });
  }

  each(visit: (group: number, label: number, value: number) => void): void {
    // Unpacking a block first lets the loop see one type of array.
    const { groups, labels, values } = newBlock();
    for (const block of [...this.full, this.open]) {
      groups.set(block.groups);
      labels.set(block.labels);
      values.set(block.values);
      const count = block === this.open ? this.size % BLOCK : BLOCK;
      for (let at = 0; at < count; at++) visit(groups[at], labels[at], values[at]);
    }
  }
}
