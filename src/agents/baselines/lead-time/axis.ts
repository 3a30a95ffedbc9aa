/** `points` with `refine` times as many gaps, spaced evenly in log(x + offset) between the given ones. */
export function refined(points: readonly number[], offset: number, refine: number): number[] {
  const gaps = Math.max(2, Math.round((points.length - 1) * refine));
  return Array.from({ length: gaps + 1 }, (_, index) => {
    const place = (index * (points.length - 1)) / gaps;
    const below = Math.floor(place);
    if (place === below) return points[below];
    const low = points[below] + offset;
    return low * ((points[below + 1] + offset) / low) ** (place - below) - offset;
  });
}

/**
 * Quadratic interpolation along rising points. Linear weights would add variance to the state at every step of a
 * recursion, as much as the process itself has when alpha is small.
 */
export class Axis {
  private readonly points: Float64Array;

  constructor(points: readonly number[]) {
    this.points = Float64Array.from(points);
  }

  /** Writes the weights of the three points around `x` from `weights[at]` on, and returns the first one's index. */
  weigh(x: number, weights: Float64Array, at: number, firstUsable = 0): number {
    const { points } = this;
    let middle = firstUsable + 1;
    for (let last = points.length - 2; middle < last; ) {
      const probe = (middle + last) >> 1;
      if (2 * x > points[probe] + points[probe + 1]) middle = probe + 1;
      else last = probe;
    }
    const low = points[middle - 1];
    const centre = points[middle];
    const high = points[middle + 1];
    const share = (x - centre) / (high - low);
    weights[at] = (share * (x - high)) / (centre - low);
    weights[at + 2] = (share * (x - low)) / (high - centre);
    weights[at + 1] = 1 - weights[at] - weights[at + 2];
    return middle - 1;
  }
}
