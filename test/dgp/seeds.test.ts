import { Command } from 'commander';
import seedrandom from 'seedrandom';
import { describe, expect, test } from 'vitest';
import { resolveSweep } from '../../src/benchmark/sweep/spec.js';
import { addSettingFlags } from '../../src/cli/setting-flags.js';
import {
  backtest,
  checkEnv,
  Discrete,
  evaluate,
  generateDemand,
  InventoryEnv,
  RandomStream,
  s1a,
  s2Sampled,
  VectorInventoryEnv,
  Wrapper,
} from '../../src/index.js';
import { trainPpo } from '../../src/train.js';

const CONFIG = { demand: { mean: 20, sd: 10 }, leadTime: 1, periods: 4, warmUp: 0 };
const seedOf = (seed) => new InventoryEnv().reset({ seed }).info.seed;
const played = (env) => [1, 2, 3, 4].map(() => env.step(0).info.demand);
const generated = (options) =>
  Array.from(generateDemand(CONFIG.demand, { periods: 4, ...options }), ({ demand }) => demand);

describe('a seed in text', () => {
  const draw = seedrandom('trial A\0');
  const NUMBER = Math.floor(draw() * 2 ** 21) * 2 ** 32 + Math.floor(draw() * 2 ** 32);
  const own = { step() {}, reset: ({ seed }) => ({ observation: seed }) };

  test.each(
    Object.entries({
      reset: seedOf,
      'a vector': (seed) => {
        const env = new VectorInventoryEnv(CONFIG, { size: 2 });
        env.reset({ seed });
        return env.saveState();
      },
      'a wrapper': (seed) => new Wrapper(own).reset({ seed }),
      generateDemand: (seed) => generated({ seed }),
      RandomStream: (seed) => new RandomStream(seed).uniform(),
      'a space': (seed) => new Discrete(1e6).seed(seed).sample(),
      evaluate: (seed) => evaluate(CONFIG, [s1a], { seed, episodes: 2 }),
      backtest: (seed) =>
        backtest({ leadTime: 0 }, [s1a], [{ id: 'a', demand: [1, 0, 3, 2, 1, 4] }], { seed, alpha: 0 }),
      s2Sampled: (seed) => s2Sampled(CONFIG, { seed, scenarios: 10 }).level({ forecast: 1e4, mse: 1e6 }),
      training: async (seed) =>
        (await trainPpo(CONFIG, { seed, steps: 1, envs: 20, hidden: [2], validations: 0 })).training,
      'a sweep': (seed) => resolveSweep({ seeds: [seed], testSeed: seed }),
      '--seed': (seed) =>
        addSettingFlags(new Command())
          .parse(['--seed', `${seed}`], { from: 'user' })
          .opts(),
    }),
  )('is the number that seedrandom makes of it, in %s', async (_, use) => {
    expect(await use('trial A')).toEqual(await use(NUMBER));
  });

  test('that spells a number is that number, and other texts differ', () => {
    expect(['42', '1e3', '1_000'].map(seedOf)).toEqual([42, 1000, 1000]);
    expect(new Set(['ab', 'abab', 'a', '\u0161', 'A'].map(seedOf)).size).toBe(5);
    for (const bad of ['', ' ', '-1', '0.5']) expect(() => seedOf(bad)).toThrow('`seed` must be a whole number');
    expect(() => new InventoryEnv().reset({ episode: 'a' })).toThrow('`episode` must be');
  });
});

describe('a seedrandom generator', () => {
  test('decides every episode, which the seed in its info plays again', () => {
    const env = new InventoryEnv(CONFIG, { random: seedrandom('a'), purpose: 'test' });
    const random = seedrandom('a');
    const paths = [1, 2].map(() => {
      const { seed } = env.reset().info;
      const path = played(env);
      expect([generated({ random }), generated({ seed })]).toEqual([path, path]);
      return path;
    });
    expect(new Set([...paths, generated({ random: seedrandom('b') })].map(String)).size).toBe(3);
    checkEnv(env);
  });

  test.each(['arc4', 'alea', 'xor128', 'xorwow', 'xorshift7', 'xor4096', 'tychei'])(
    'of %s is saved and restored',
    (name) => {
      const make = (text) =>
        new VectorInventoryEnv(CONFIG, { size: 2, random: (seedrandom[name] ?? seedrandom)(text, { state: true }) });
      const [env, other] = [make('the first run'), make('the second run')];
      const steps = (lanes) => Array.from({ length: 6 }, () => [...lanes.step([0, 0]).info.demand]);
      const future = (lanes) => [steps(lanes), lanes.reset() && steps(lanes)];
      env.reset();
      other.reset();
      expect(steps(other)).not.toEqual(steps(env));
      const state = JSON.parse(JSON.stringify(env.saveState()));
      const expected = future(env);
      for (const restored of [env, other]) {
        restored.restoreState(state);
        expect(future(restored)).toEqual(expected);
      }
    },
  );

  test('without state cannot be saved, and a damaged one cannot be restored', () => {
    const env = new InventoryEnv(CONFIG, { random: seedrandom('a') });
    env.reset();
    expect(() => env.saveState()).toThrow('{ state: true }');
    env.reset({ seed: 1 });
    for (const generator of [{}, { x: 0, y: 0, z: 0, w: 0 }, { i: 0, j: 0, S: [1] }])
      expect(() => env.restoreState({ ...env.saveState(), generator })).toThrow('not that of a seedrandom');
    expect(() => generated({ random: seedrandom })).toThrow('must give numbers from 0 up to 1');
  });
});
