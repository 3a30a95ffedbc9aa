import { InputError, show } from '../errors.js';
import { type Seed, seedNumber } from './seeds.js';

/** What a stream is for. Streams of different purposes share nothing, so test demand is never trained on. */
export const PURPOSES = ['test', 'training', 'validation'] as const;
export type Purpose = (typeof PURPOSES)[number];

/** Streams that are not demand: an episode's drawn setting, a problem's other draws, and the choices of a learner, a policy or a space. */
const USES = ['demand', 'setting', 'choices', 'draws'] as const;
type Use = (typeof USES)[number];

export type RandomState = [number, number, number, number];

const WORD = 2 ** 32;
const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** MurmurHash3's finaliser: a one-to-one map of 32-bit words in which every input bit moves every output bit. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

function assertKeyPart(name: string, value: number): void {
  if (Number.isSafeInteger(value) && value >= 0) return;
  throw new InputError(`A stream's ${name} must be a whole number from 0 to 2^53 - 1, not ${show(value)}.`);
}

/**
 * A seeded stream of random numbers: xoshiro128** (Blackman and Vigna, 2021). It is written here because every
 * episode restarts a stream from its own key, which npm's generators cannot do without allocating.
 */
export class RandomStream {
  private readonly words = new Int32Array(4);

  constructor(seed: Seed = 0, purpose: Purpose = 'test', index = 0, use: Use = 'choices') {
    const key = typeof seed === 'string' ? seedNumber(seed) : seed;
    assertKeyPart('seed', key);
    assertKeyPart('index', index);
    if (!PURPOSES.includes(purpose)) {
      throw new InputError(`A stream's purpose must be one of ${PURPOSES.join(', ')}, not ${show(purpose)}.`);
    }
    this.restart(key, purpose, index, use);
  }

  /** The map from key to state is one-to-one for seeds and indices below 2^53, and a `part` below 2^11. */
  restart(seed: number, purpose: Purpose, index: number, use: Use, part = 0): void {
    let a = seed | 0;
    let b = Math.floor(seed / WORD) | (PURPOSES.indexOf(purpose) << 24) | (USES.indexOf(use) << 28);
    let c = index | 0;
    let d = Math.floor(index / WORD) | (part << 21);
    for (let round = 0; round < 3; round++) {
      a = scramble(a + d + 0x9e3779b9);
      b = scramble(b + a);
      c = scramble(c + b);
      d = scramble(d + c);
    }
    const { words } = this;
    words[0] = a;
    words[1] = b;
    words[2] = c;
    words[3] = d;
  }

  /** Uniform strictly between 0 and 1, in steps of 2^-32. */
  uniform(): number {
    // Short enough to be inlined everywhere, so that only an integer crosses a call and no number is boxed.
    return ((this.nextWord() >>> 0) + 0.5) / 2 ** 32;
  }

  private nextWord(): number {
    const { words } = this;
    const a = words[0];
    const b = words[1];
    const c = words[2] ^ a;
    const d = words[3] ^ b;
    words[0] = a ^ d;
    words[1] = b ^ c;
    words[2] = c ^ (b << 9);
    words[3] = rotate(d, 11);
    return Math.imul(rotate(Math.imul(b, 5), 7), 9);
  }

  /** Uniform on 0, 1, ..., count - 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by Marsaglia's polar method. The second value is dropped so that the state stays four words. */
  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius < 1) return x * Math.sqrt((-2 * Math.log(radius)) / radius);
    }
  }

  shuffle(values: Int32Array): void {
    for (let last = values.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const kept = values[last];
      values[last] = values[other];
      values[other] = kept;
    }
  }

  saveState(): RandomState {
    return [this.words[0], this.words[1], this.words[2], this.words[3]];
  }

  restoreState(state: readonly number[]): void {
    this.words.set(state);
  }
}
