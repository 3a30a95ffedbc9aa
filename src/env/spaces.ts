import { RandomStream } from '../dgp/random.js';
import { type Seed, seedSchema } from '../dgp/seeds.js';
import { InputError } from '../errors.js';
import { validate, wholeIn } from '../validate.js';

/** The set that observations or actions come from. */
export abstract class Space<Value> {
  protected readonly random = new RandomStream();

  /** Restarts the stream behind `sample`. */
  seed(seed: Seed): this {
    this.random.restart(validate(seedSchema, seed, 'the seed'), 'test', 0, 'choices');
    return this;
  }

  abstract sample(): Value;
  abstract contains(value: unknown): value is Value;
}

/** The whole numbers 0 to n - 1. */
export class Discrete extends Space<number> {
  readonly n: number;

  constructor(n: number) {
    super();
    this.n = validate(wholeIn(1, Number.MAX_SAFE_INTEGER), n, 'the size of a Discrete space');
  }

  sample(): number {
    return this.random.below(this.n);
  }

  contains(value: unknown): value is number {
    return Number.isInteger(value) && (value as number) >= 0 && (value as number) < this.n;
  }
}

/** The order quantities 0 to `most`. Samples stay at or below `typical`, since `most` is usually astronomical. */
export class Orders extends Discrete {
  constructor(
    most: number,
    private readonly typical: number,
  ) {
    super(most + 1);
  }

  override sample(): number {
    return this.random.below(Math.min(this.n, this.typical + 1));
  }
}

function assertBounds(low: number, high: number): void {
  if (!(low <= high)) throw new InputError(`A space cannot run from ${low} to ${high}. Give the lower bound first.`);
}

/** Uniform between finite bounds; otherwise a normal, folded at the bound if there is one. */
function drawBetween(random: RandomStream, low: number, high: number): number {
  if (Number.isFinite(high - low)) return low + (high - low) * random.uniform();
  if (Number.isFinite(low)) return low + Math.abs(random.normal());
  return Number.isFinite(high) ? high - Math.abs(random.normal()) : random.normal();
}

/** One finite number from `low` to `high`. */
export class Interval extends Space<number> {
  constructor(
    readonly low: number,
    readonly high: number,
  ) {
    super();
    assertBounds(low, high);
  }

  sample(): number {
    return drawBetween(this.random, this.low, this.high);
  }

  contains(value: unknown): value is number {
    return Number.isFinite(value) && (value as number) >= this.low && (value as number) <= this.high;
  }
}

/** A Float32Array of `size` finite numbers, each from `low` to `high`. */
export class Box extends Space<Float32Array> {
  readonly size: number;

  constructor(
    size: number,
    readonly low = -Infinity,
    readonly high = Infinity,
  ) {
    super();
    this.size = validate(wholeIn(1, 1e6), size, 'the size of a Box');
    assertBounds(low, high);
  }

  sample(): Float32Array {
    return Float32Array.from({ length: this.size }, () => drawBetween(this.random, this.low, this.high));
  }

  contains(value: unknown): value is Float32Array {
    const low = Math.fround(this.low);
    const high = Math.fround(this.high);
    if (!(value instanceof Float32Array) || value.length !== this.size) return false;
    return value.every((entry) => Number.isFinite(entry) && entry >= low && entry <= high);
  }
}
