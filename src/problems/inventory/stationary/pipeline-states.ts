/**
 * Numbers the states of a lost-sales system whose inventory position is at most `bound`. A state is the stock that
 * this period's demand will meet, and the orders that arrive later. States with the same later orders form a row.
 */
export class PipelineStates {
  readonly count: number;
  /** Later orders, as the digits of one number with the soonest lowest, are in this base. */
  readonly base: number;
  /** How many later orders a state has. */
  readonly slots: number;
  /** By that number, the row's first state. */
  readonly starts: Int32Array;
  /** By that number, the row's largest stock. It is negative where the later orders alone pass the bound. */
  readonly rooms: Int32Array;

  constructor(
    readonly leadTime: number,
    readonly bound: number,
    maxOrder: number | null,
  ) {
    this.base = Math.min(bound, maxOrder ?? bound) + 1;
    this.slots = Math.max(0, leadTime - 1);
    this.starts = new Int32Array(this.base ** this.slots);
    this.rooms = new Int32Array(this.starts.length);
    let count = 0;
    for (let row = 0; row < this.starts.length; row++) {
      this.rooms[row] = row === 0 ? bound : this.rooms[Math.floor(row / this.base)] - (row % this.base);
      this.starts[row] = count;
      count += Math.max(0, this.rooms[row] + 1);
    }
    this.count = count;
  }

  /** The state's number, or -1 above the bound. The pipeline, soonest first, is read from `pipeline[first]` on. */
  indexOf(onHand: number, pipeline: ArrayLike<number>, first: number): number {
    let [row, excess] = [0, 0];
    for (let slot = this.slots; slot > 0; slot--) {
      // Only a starting pipeline can hold more than the largest order. Its excess is read as arriving sooner.
      const units = pipeline[first + slot] + excess;
      excess = Math.max(0, units - this.base + 1);
      row = row * this.base + units - excess;
    }
    const stock = onHand + excess + (this.leadTime > 0 ? pipeline[first] : 0);
    return stock <= this.rooms[row] ? this.starts[row] + stock : -1;
  }
}

/** The steps in one sweep: one for each state and each arrival that fits in it, counted without listing them. */
export function stepCount(leadTime: number, bound: number, maxOrder: number | null): number {
  // ways[n]: the ways in which the stock, the arrival and the later orders so far sum to n.
  let ways = Float64Array.from({ length: bound + 1 }, (_, sum) => sum + 1);
  for (let slot = 1; slot < leadTime; slot++) {
    let window = 0;
    ways = ways.map((count, sum, before) => {
      window += count - (maxOrder !== null && sum > maxOrder ? before[sum - maxOrder - 1] : 0);
      return window;
    });
  }
  return ways.reduce((total, count) => total + count);
}
