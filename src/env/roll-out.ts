// Plays policies through whole episodes. Each period's luck is drawn once and met by all of them.
import type { Purpose } from '../dgp/random.js';
import type { DemandSource } from '../dgp/sources.js';
import { show } from '../errors.js';
import type { ChanceColumns, Lanes } from './lanes.js';
import type { AnyPolicy } from './policy.js';
import type { Problem } from './problem.js';
import { type Recordings, recorded } from './recorded.js';
import { episodeLength, type Setting } from './setting.js';
import { settingPicker } from './setting-picker.js';
import { Simulator } from './simulator.js';
import { type TracedPeriod, tracePeriod } from './trace.js';

export interface RollOutPlan {
  problem: Problem;
  setting: Setting;
  seed: number;
  purpose: Purpose;
  /** The episodes' numbers. */
  episodes: ArrayLike<number>;
  source?: DemandSource;
  /** Each policy's own costs, where they differ. Demand and episode length stay those of `setting`. */
  policySettings?: readonly Setting[];
  /** Episodes numbered below this are traced. */
  traceBelow?: number;
  /** Traces stop after this many periods. */
  tracePeriods?: number;
  /** Play stops after this many periods, which must outlast the warm-up. Policies are not told. */
  stopAfter?: number;
  /** Demand that really happened, in place of a source. */
  recordings?: Recordings;
}

const SCORED = ['cost', 'metFromStock', 'periodsInStock', 'onHand'] as const;

/** One policy's sums over the scored periods, one entry an episode. */
export interface EpisodeSums extends Record<(typeof SCORED)[number], Float64Array> {
  /** The warm-up's cost, which `cost` leaves out. */
  warmUpCost: Float64Array;
  costParts: Float64Array[];
  trace: TracedPeriod[];
}

export interface RollOut {
  /** Scored demand, one entry an episode. */
  demand: Float64Array;
  policies: EpisodeSums[];
  lifts: number;
  floorHits: number;
}

/** Few enough lanes that all policies' states stay in the processor's cache. */
const LANES = 256;

export function emptyRollOut(episodes: number, policies: number, costParts: number): RollOut {
  const column = (): Float64Array => new Float64Array(episodes);
  const sums = (): EpisodeSums => ({
    cost: column(),
    warmUpCost: column(),
    costParts: Array.from({ length: costParts }, column),
    metFromStock: column(),
    periodsInStock: column(),
    onHand: column(),
    trace: [],
  });
  return { demand: column(), policies: Array.from({ length: policies }, sums), lifts: 0, floorHits: 0 };
}

/** Writes `part`, which played these episodes, into its places in `whole`. */
export function gather(whole: RollOut, part: RollOut, episodes: ArrayLike<number>): void {
  const columnsOf = ({ demand, policies }: RollOut): Float64Array[] => [
    demand,
    ...policies.flatMap((sums) => [...SCORED.map((name) => sums[name]), sums.warmUpCost, ...sums.costParts]),
  ];
  const targets = columnsOf(whole);
  for (const [index, column] of columnsOf(part).entries())
    for (let at = 0; at < episodes.length; at++) targets[index][episodes[at]] = column[at];
  whole.lifts += part.lifts;
  whole.floorHits += part.floorHits;
  for (const [index, { trace }] of part.policies.entries())
    for (const row of trace) whole.policies[index].trace.push(row);
}

/** Has the policy write its actions, and checks them. */
function decide(policy: AnyPolicy, lanes: Lanes): void {
  const { engine, observations, actions, actionWidth, size } = lanes;
  const check = (from: number, to: number, given?: [unknown]): void => {
    for (let lane = engine.firstRefused(observations, actions, from, to); lane >= 0; ) {
      const own = actions.subarray(lane * actionWidth, (lane + 1) * actionWidth);
      if (!(policy.freeReturns && own.every(Number.isInteger))) {
        const action = given ? given[0] : engine.actionAt(own, 0);
        throw engine.refusal(`Policy ${show(policy.name)} ordered`, action, observations, lane);
      }
      lane = engine.firstRefused(observations, actions, lane + 1, to);
    }
  };
  if (policy.actBatch) {
    // A lane that actBatch skips does nothing, not what it did last.
    policy.actBatch(observations, actions.fill(0));
    check(0, size);
    return;
  }
  for (let lane = 0; lane < size; lane++) {
    const action = policy.act(engine.observe(observations, lane));
    engine.writeAction(action, actions, lane * actionWidth);
    if (engine.firstRefused(observations, actions, lane, lane + 1) >= 0) check(lane, lane + 1, [action]);
  }
}

function addDemand({ demand, unknown }: ChanceColumns, sums: Float64Array): void {
  if (unknown) {
    for (const lane of unknown.keys()) if (!unknown[lane]) sums[lane] += demand[lane];
    return;
  }
  const streams = demand.length / sums.length;
  let at = 0;
  // Four at a time, as V8 spends more on a turn of so short a loop than on its body.
  for (const end = streams === 1 ? demand.length - 3 : 0; at < end; at += 4) {
    sums[at] += demand[at];
    sums[at + 1] += demand[at + 1];
    sums[at + 2] += demand[at + 2];
    sums[at + 3] += demand[at + 3];
  }
  for (; at < demand.length; at++) sums[Math.floor(at / streams)] += demand[at];
}

function playBlock(
  plan: RollOutPlan,
  policies: readonly AnyPolicy[],
  simulator: Simulator,
  first: number,
  result: RollOut,
): void {
  const { setting, episodes, traceBelow = 0, tracePeriods = Infinity, stopAfter = episodeLength(setting) } = plan;
  const { size, copies } = simulator;
  const traced: number[] = [];
  for (let lane = 0; lane < size; lane++) {
    simulator.start(lane, episodes[first + lane]);
    plan.policySettings?.forEach((own, index) => void copies[index].start(lane, own));
    if (episodes[first + lane] < traceBelow) traced.push(lane);
  }
  const demand = result.demand.subarray(first, first + size);
  for (const lanes of copies) {
    lanes.sameSetting = true;
    lanes.clear();
  }
  for (let period = 0; period < stopAfter; period++) {
    for (const [index, lanes] of period === setting.warmUp ? copies.entries() : []) {
      result.policies[index].warmUpCost.set(lanes.cost, first);
      lanes.clear();
    }
    for (let index = 0; index < policies.length; index++) decide(policies[index], copies[index]);
    if (period === tracePeriods) traced.length = 0;
    const rows = traced.map((lane) => copies.map((lanes) => tracePeriod(simulator, lanes, lane)));
    simulator.advanceTogether();
    if (period >= setting.warmUp) addDemand(simulator.chance, demand);
    for (const row of rows) for (const [index, finish] of row.entries()) result.policies[index].trace.push(finish());
  }
  for (const [index, lanes] of copies.entries()) {
    const sums = result.policies[index];
    for (const name of SCORED) sums[name].set(lanes[name], first);
    for (const [part, column] of lanes.costParts.entries()) sums.costParts[part].set(column, first);
  }
}

/** Checks nothing but the actions. Traces come period by period within a block of episodes. */
export function rollOut(plan: RollOutPlan, policies: readonly AnyPolicy[]): RollOut {
  const { problem, setting, seed, purpose, source } = plan;
  const picker = recorded(settingPicker(problem, setting), plan.recordings);
  const count = plan.episodes.length;
  const result = emptyRollOut(count, policies.length, picker.engine.shape.costParts.length);
  let simulator: Simulator | undefined;
  for (let first = 0; first < count; first += LANES) {
    const size = Math.min(LANES, count - first);
    if (simulator?.size !== size)
      simulator = new Simulator(picker, { size, seed, purpose, source, copies: policies.length });
    const { process } = simulator.chance;
    process.lifts = process.floorHits = 0;
    playBlock(plan, policies, simulator, first, result);
    result.lifts += process.lifts;
    result.floorHits += process.floorHits;
  }
  return result;
}

/** The episode numbers first, first + 1, ... */
export function episodeRange(count: number, first = 0): Float64Array {
  return new Float64Array(count).map((_, index) => first + index);
}
