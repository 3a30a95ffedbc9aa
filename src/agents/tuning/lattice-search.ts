// Compass search over whole numbers, for rules with one or two parameters.

export type Point = readonly number[];

/** The costs of several points at once, all on the same demand. */
export type Costs = (points: readonly Point[]) => number[];

const MOST_ROUNDS = 30;

/** The same costs, with no point simulated twice. */
export function remembering(costs: Costs): Costs {
  const known = new Map<string, number>();
  return (points) => {
    const fresh = [...new Map(points.map((point) => [String(point), point]))].filter(([key]) => !known.has(key));
    const found = fresh.length > 0 ? costs(fresh.map(([, point]) => point)) : [];
    for (const [index, [key]] of fresh.entries()) known.set(key, found[index]);
    return points.map((point) => known.get(String(point)) as number);
  };
}

/** Cheapest first. Ties keep their order. */
export function ranked(points: readonly Point[], costs: Costs): Point[] {
  const found = costs(points);
  return [...points.keys()].sort((a, b) => found[a] - found[b]).map((index) => points[index]);
}

/** The centre, then its neighbours, diagonal ones too. */
function around(centre: Point, steps: Point): Point[] {
  return centre.reduce<Point[]>(
    (points, value, axis) =>
      points.flatMap((point) => [0, -1, 1].map((sign) => [...point, value + sign * steps[axis]])),
    [[]],
  );
}

/** Moves to the cheapest neighbour, and halves the steps when there is none, until they are down to `finest`. */
export function descend(
  start: Point,
  first: Point,
  finest: Point,
  allows: (point: Point) => boolean,
  costs: Costs,
): Point {
  let [best, steps] = [start, first];
  let lastMove: Point = start.map(() => 0);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [cheapest] = ranked(around(best, steps).filter(allows), costs);
    const move = cheapest.map((value, axis) => value - best[axis]);
    if (move.some((change) => change !== 0)) {
      // Under drift the best point can lie many steps from the start, so a repeated move lengthens the step.
      steps = steps.map((step, axis) => (move[axis] * lastMove[axis] > 0 ? 2 * step : step));
    } else if (steps.every((step, axis) => step <= finest[axis])) break;
    else steps = steps.map((step, axis) => Math.max(finest[axis], Math.floor(step / 2)));
    [best, lastMove] = [cheapest, move];
  }
  return best;
}
