import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { arimaDemand, replayDemand } from '../../src/dgp/sources.js';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { VectorInventoryEnv } from '../../src/env/vector-inventory-env.js';
import { times } from '../dgp/statistics.js';
import { POPULATION, play, RANGES, someOrder, started, VARIANTS } from './episodes.js';

const SHORT = { demand: { mean: 3, sd: 3 }, leadTime: 2, periods: 8 };
const throughJson = (state) => JSON.parse(JSON.stringify(state));

function savedAfter(periods, config, options = {}) {
  const env = started(new InventoryEnv(config, options), { seed: 6, purpose: 'validation' });
  play(env, periods);
  return { env, state: throughJson(env.saveState()) };
}

const CASES = [
  ...VARIANTS.map((variant) => [variant, {}]),
  [{ episodeEnd: 'truncate', startingPipeline: [2] }, {}],
  [{ demand: { mean: 0.2, sd: 0.4, beta: 0.9, liftVariance: true } }, {}],
  [{}, { source: arimaDemand() }],
  [{}, { source: replayDemand(times(3, (series) => times(14, (period) => series + period))) }],
  [{}, { population: POPULATION }],
  [{}, { ranges: RANGES }],
];

test.each(CASES)('a state restored from JSON goes on as the original does: %j %j', (changes, options) => {
  const { env, state } = savedAfter(19, { ...SHORT, ...changes }, options);
  const other = new InventoryEnv(state.config, options);
  expect(other.restoreState(state)).toEqual(env.observe());
  expect(play(other, 30)).toEqual(play(env, 30));
  expect(other.lifts).toBe(env.lifts);
});

test.each(CASES)("a vector env's state does too: %j %j", (changes, options) => {
  const [env, other] = times(2, () => new VectorInventoryEnv({ ...SHORT, ...changes }, { ...options, size: 3 }));
  const rewards = (of) => times(19, (period) => [...of.step(times(3, (lane) => someOrder(period, lane))).rewards]);
  rewards(started(env, { seed: 8 }));
  other.restoreState(throughJson(env.saveState()));
  expect(rewards(other)).toEqual(rewards(env));
  expect(other.saveState()).toEqual(env.saveState());
});

test('a state can be restored again and again, with its keys in any order', () => {
  const { env, state } = savedAfter(3, SHORT);
  const first = play(env, 5);
  state.config.demand = Object.fromEntries(Object.entries(state.config.demand).reverse());
  env.restoreState(state);
  expect(play(env, 5)).toEqual(first);
});

test("a state saved at an episode's end stays at the end, and a vector env starts the next", () => {
  const config = { warmUp: 0, periods: 1 };
  const env = started(new InventoryEnv(config));
  env.step(0);
  const other = new InventoryEnv(config);
  other.restoreState(env.saveState());
  expect(() => other.step(0)).toThrow('The episode is over');
  const vector = new VectorInventoryEnv(config, { size: 1 });
  vector.restoreState(env.saveState());
  expect(vector.observe(0)).toEqual(env.reset().observation);
});

test('a state of format version 1 opens, and goes on as the episode that it was saved from', () => {
  const state = JSON.parse(readFileSync(new URL('../fixtures/formats/env-state-v1.json', import.meta.url), 'utf8'));
  const env = new InventoryEnv(state.config);
  env.restoreState(state);
  expect(play(env, 20)).toEqual(play(savedAfter(5, SHORT).env, 20));
});

const lane = (changes) => (state) => ({ ...state, lanes: [{ ...state.lanes[0], ...changes }] });

test.each([
  ['a newer inventory-gym', (state) => ({ ...state, version: 2 })],
  ['other dynamics', (state) => ({ ...state, dynamicsVersion: 0 })],
  ['another `penaltyCost`', () => savedAfter(1, { ...SHORT, penaltyCost: 4 }).state],
  ['another `demand`', () => savedAfter(1, { ...SHORT, demand: { mean: 3, sd: 4 } }).state],
  ['another `startingPipeline`', () => savedAfter(1, { ...SHORT, startingPipeline: [1] }).state],
  ['saved with a `source`', () => savedAfter(1, SHORT, { source: arimaDemand() }).state],
  ['other `ranges`', () => savedAfter(1, SHORT, { ranges: { alpha: [0, 1] } }).state],
  ['holds 2 environments', (state) => ({ ...state, lanes: [...state.lanes, ...state.lanes] })],
  ['does not fit', lane({ pipeline: [1] })],
  ['does not fit', lane({ period: 15 })],
  ['`lanes.0.forecast` must be a number', lane({ forecast: null })],
  ['a saved random state', lane({ random: [0, 0, 0, 0] })],
  ['must be an object', () => undefined],
])('a state that does not fit is refused and changes nothing: %s', (message, spoil) => {
  const { env, state } = savedAfter(3, SHORT);
  expect(() => env.restoreState(spoil(state))).toThrow(message);
  expect(env.saveState()).toEqual(state);
});

test('a state drawn from other ranges is refused', () => {
  const { state } = savedAfter(1, SHORT, { ranges: { alpha: [0, 0.5] } });
  expect(() => new InventoryEnv(SHORT, { ranges: { alpha: [0, 0.4] } }).restoreState(state)).toThrow('other `ranges`');
});

test('there is no state before the first reset', () => {
  expect(() => new InventoryEnv().saveState()).toThrow('Call reset() first');
});
