import { expect, test } from 'vitest';
import { RandomStream } from '../../src/dgp/random.js';
import { chiSquareScore, expectMean, times } from './statistics.js';

const words = (random, count) => times(count, () => Math.floor(random.uniform() * 2 ** 32));

test('from the state 1, 2, 3, 4 the stream gives the words of the reference xoshiro128**', () => {
  const random = new RandomStream();
  random.restoreState([1, 2, 3, 4]);
  // The widely used test vector of Blackman and Vigna's xoshiro128starstar.c, version 1.1.
  expect(words(random, 6)).toEqual([11520, 0, 5927040, 70819200, 2031721883, 1637235492]);
});

test('adjacent seeds and episodes, purposes and uses share no stretch of stream', () => {
  const seen = new Set();
  let pairs = 0;
  for (const seed of [0, 1, 2, 2 ** 32, 2 ** 32 + 1, 2 ** 53 - 1]) {
    for (const purpose of ['test', 'training', 'validation']) {
      for (const index of [0, 1, 2, 2 ** 32]) {
        for (const use of ['demand', 'setting', 'choices']) {
          const drawn = words(new RandomStream(seed, purpose, index, use), 101);
          for (let at = 0; at < 100; at++, pairs++) seen.add(`${drawn[at]} ${drawn[at + 1]}`);
        }
      }
    }
  }
  expect(seen.size).toBe(pairs);
});

test.each([
  ['seeds', (key) => new RandomStream(key)],
  ['episodes', (key) => new RandomStream(0, 'test', key)],
])('the first draws of neighbouring %s are uniform and independent', (_, streamOf) => {
  const counts = times(64, () => 0);
  for (let key = 0; key < 64_000; key += 2) counts[8 * streamOf(key).below(8) + streamOf(key + 1).below(8)]++;
  expect(
    Math.abs(
      chiSquareScore(
        counts,
        counts.map(() => 500),
      ),
    ),
  ).toBeLessThan(4);
});

test('normal draws have the moments of the standard normal', () => {
  const random = new RandomStream(3);
  const draws = times(100_000, () => random.normal());
  for (const [power, moment] of [0, 1, 0, 3].entries()) {
    expectMean(
      draws.map((z) => z ** (power + 1)),
      moment,
      0.05,
    );
  }
});

test('a shuffle gives every order equally often', () => {
  const random = new RandomStream(4);
  const counts = new Map();
  for (let round = 0; round < 6000; round++) {
    const values = Int32Array.of(0, 1, 2);
    random.shuffle(values);
    counts.set(values.join(), (counts.get(values.join()) ?? 0) + 1);
  }
  expect(counts.size).toBe(6);
  for (const count of counts.values()) expect(Math.abs(count - 1000)).toBeLessThan(130);
});

test('a saved stream goes on where it was', () => {
  const [random, other] = [new RandomStream(5), new RandomStream(6)];
  random.normal();
  other.restoreState(JSON.parse(JSON.stringify(random.saveState())));
  expect(words(other, 10)).toEqual(words(random, 10));
});

test('a seed that would be rounded onto another is refused', () => {
  for (const seed of [-1, 0.5, NaN, 2 ** 53, null]) expect(() => new RandomStream(seed)).toThrow("stream's seed");
  expect(() => new RandomStream(0, 'train')).toThrow('one of test, training, validation');
});
