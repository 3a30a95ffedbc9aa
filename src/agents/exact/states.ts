// The states found so far, each held within the problem's bounds.
import type { Lanes } from '../../env/lanes.js';
import type { Problem } from '../../env/problem.js';
import type { Setting } from '../../env/setting.js';
import { type Field, widthOf } from '../../env/shape.js';
import { InputError, show } from '../../errors.js';
import { NumberLists } from './list-set.js';

export class States {
  readonly width: number;
  /** For each number of a state: its field's name, and its bounds. */
  readonly names: string[];
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** For each number, whether it was ever cut back to its least and to its most. */
  private readonly cutBelow: Uint8Array;
  private readonly cutAbove: Uint8Array;
  private readonly lists: NumberLists;
  private readonly widths: number[];

  /** State 0 is the start. */
  constructor(problem: Problem, setting: Setting, fields: readonly Field[]) {
    const bounds = problem.bounds?.(setting) ?? {};
    this.width = widthOf(fields);
    this.widths = fields.map(({ length = 1 }) => length);
    this.names = fields.flatMap(({ name, length = 1 }) => new Array<string>(length).fill(name));
    // Cutting back to a fraction would make states that the problem does not have.
    this.least = Float64Array.from(this.names, (name) => Math.floor(bounds[name]?.[0] ?? -Infinity));
    this.most = Float64Array.from(this.names, (name) => Math.ceil(bounds[name]?.[1] ?? Infinity));
    [this.cutBelow, this.cutAbove] = [new Uint8Array(this.width), new Uint8Array(this.width)];
    this.lists = new NumberLists(this.width);

    const start = problem.start(setting);
    const numbers = fields.flatMap(({ name }) => start[name]);
    const outside = this.names.find((_, at) => numbers[at] < this.least[at] || numbers[at] > this.most[at]);
    if (outside)
      throw new InputError(
        `An episode starts with ${outside} at ${show(start[outside])}, outside its bounds ${show(bounds[outside])}. Widen them.`,
      );
    this.lists.key.set(numbers.map((value) => value + 0));
    this.lists.add();
  }

  get count(): number {
    return this.lists.count;
  }

  /** The index of a lane's state, which is added if it is new. */
  add(columns: readonly Float64Array[], lane: number): number {
    this.readKey(columns, lane);
    return this.lists.add();
  }

  /** The index of a lane's state, or else of the one most like it, among the first `count`. */
  nearest(columns: readonly Float64Array[], lane: number, count: number): number {
    this.readKey(columns, lane);
    const found = this.lists.find();
    if (found >= 0 && found < count) return found;
    const { width } = this;
    const { key, numbers } = this.lists;
    let [best, shortest] = [0, Infinity];
    for (let state = 0; state < count; state++) {
      let distance = 0;
      for (let at = 0; at < width && distance < shortest; at++)
        distance += Math.abs(numbers[state * width + at] - key[at]);
      if (distance < shortest) [best, shortest] = [state, distance];
    }
    return best;
  }

  /** Puts the lanes from `from` up to `to` in this state. */
  write(state: number, { state: columns }: Lanes, from: number, to: number): void {
    const { widths } = this;
    const { numbers } = this.lists;
    for (let field = 0, at = state * this.width; field < widths.length; field++) {
      const [column, width] = [columns[field], widths[field]];
      for (let index = 0; index < width; index++) {
        const value = numbers[at++];
        for (let lane = from; lane < to; lane++) column[lane * width + index] = value;
      }
    }
  }

  numberIn(state: number, at: number): number {
    return this.lists.numbers[state * this.width + at];
  }

  /** Whether this number of a state lies on a bound that is not its natural end. */
  isOnBound(state: number, at: number): boolean {
    const value = this.numberIn(state, at);
    return (this.cutBelow[at] > 0 && value === this.least[at]) || (this.cutAbove[at] > 0 && value === this.most[at]);
  }

  private readKey(columns: readonly Float64Array[], lane: number): void {
    const { widths, least, most } = this;
    const { key } = this.lists;
    for (let field = 0, at = 0; field < widths.length; field++) {
      const column = columns[field];
      const width = widths[field];
      for (let index = 0; index < width; index++, at++) {
        let value = column[lane * width + index];
        if (value < least[at]) {
          value = least[at];
          this.cutBelow[at] = 1;
        } else if (value > most[at]) {
          value = most[at];
          this.cutAbove[at] = 1;
        }
        // Adding 0 turns -0, which has other bits, into 0.
        key[at] = value + 0;
      }
    }
  }
}
