/** Where a state lies on a grid: 3 × 3 nodes with weights, and the map from their stock levels to its own. */
export class Stencil {
  first = 0;
  rowStride = 0;
  columnStride = 0;
  /** Three for the rows, then three for the columns. */
  readonly weights = Float64Array.of(1, 0, 0, 1, 0, 0);
  /** The state's demand is that of the nodes times `scale`, plus `shift` units a period. */
  scale = 1;
  shift = 0;

  /** Entry `index` of the nodes' rows in `table`, which are `width` long, blended. */
  blendOne(table: Float64Array, width: number, index: number): number {
    const { weights } = this;
    const step = this.columnStride * width;
    let sum = 0;
    for (let row = 0, at = this.first * width + index; row < 3; row++, at += this.rowStride * width) {
      sum +=
        weights[row] * (weights[3] * table[at] + weights[4] * table[at + step] + weights[5] * table[at + 2 * step]);
    }
    return sum;
  }

  /** The same for entries `from` up to but not including `to`. Solving spends most of its time here. */
  blend(table: Float64Array, width: number, into: Float64Array, from = 0, to = width): void {
    const { weights } = this;
    const [top, middle, bottom, left, centre, right] = [
      weights[0],
      weights[1],
      weights[2],
      weights[3],
      weights[4],
      weights[5],
    ];
    const step = (this.columnStride * width) | 0;
    const down = (this.rowStride * width) | 0;
    for (let index = from, a = (this.first * width + from) | 0; index < to; index++, a = (a + 1) | 0) {
      const b = (a + down) | 0;
      const c = (b + down) | 0;
      into[index] =
        top * (left * table[a] + centre * table[(a + step) | 0] + right * table[(a + step + step) | 0]) +
        middle * (left * table[b] + centre * table[(b + step) | 0] + right * table[(b + step + step) | 0]) +
        bottom * (left * table[c] + centre * table[(c + step) | 0] + right * table[(c + step + step) | 0]);
    }
  }

  // A whole number y stands for the stretch up to y + 1/2, and it is that edge which scales.
  toState(nodeLevel: number, periods: number): number {
    return this.scale * (nodeLevel + 0.5) - 0.5 + periods * this.shift;
  }

  toNodes(level: number, periods: number): number {
    return (level - periods * this.shift + 0.5) / this.scale - 0.5;
  }
}
