// Plays a problem for a few hundred periods, rare luck and extreme actions included, and throws at its first fault.
import { RandomStream } from '../../dgp/random.js';
import { fitTwoMoments } from '../../dgp/two-moment-fit.js';
import { InputError, messageOf, show } from '../../errors.js';
import type { ConfigInput } from '../../problems/inventory/config.js';
import { problemOf, resolveSetting } from '../../problems/problem-of.js';
import { Lanes } from '../lanes.js';
import type { Problem, Transition } from '../problem.js';
import { episodeLength, type Setting } from '../setting.js';
import { settingPicker } from '../setting-picker.js';
import { type Values, valuesAt } from '../shape.js';
import { Simulator } from '../simulator.js';
import { outcomeOf } from '../trace.js';
import { assertAllowed, checkLimit, policyChecks } from './check-actions.js';
import { checkedStep, fault, repeatable } from './faults.js';

const LANES = 8;
const PERIODS = 20;
/** How far into each tail of demand the rare lanes go. */
const TAIL = 1e-6;

interface Trial {
  readonly problem: Problem;
  readonly setting: Setting;
  readonly lanes: Lanes;
  readonly random: RandomStream;
}

/** Lane 0 always does the least and lane 1 the most. Without a max, the most is several periods of demand. */
function chooseActions({ problem, setting, lanes, random }: Trial, whole: boolean): void {
  const { least, most } = problem.limits(setting);
  const { engine, observations, actions, actionWidth } = lanes;
  const typical = Math.ceil(3 * (setting.demand.mean + setting.demand.sd + 1));
  for (let lane = 0; lane < LANES; lane++) {
    for (let at = 0; at < actionWidth; at++) {
      const room = most[at] < 1e15 ? most[at] - least[at] : typical;
      const reach = lane % 2 ? room : Math.min(room, typical);
      actions[lane * actionWidth + at] = least[at] + reach * (lane < 2 ? lane : random.uniform());
    }
    if (whole) checkLimit(problem, lanes, lane);
    else engine.limit(observations, lane, actions, lane * actionWidth, false);
  }
}

/** Gives the later half of the lanes luck that an episode would seldom meet. */
function rareLuck({ problem, setting, lanes: { chance }, random }: Trial): () => void {
  const demands = (problem.demands?.(setting) ?? [setting.demand]).map(({ mean, sd }) => {
    const { quantile } = fitTwoMoments(mean, sd * sd);
    return [TAIL, 0.5, 1 - TAIL].map((probability) => quantile(probability));
  });
  const draws = Object.values(problem.draws?.(setting) ?? {}).map((draw) =>
    draw === 'uniform' ? [TAIL, 0.5, 1 - TAIL] : [...draw.keys()].filter((value) => draw[value] > 0),
  );
  const fill = (column: Float64Array, choices: number[][]): void => {
    for (let at = column.length / 2; at < column.length; at++) {
      const values = choices[at % choices.length];
      column[at] = values[random.below(values.length)];
    }
  };
  return () => {
    fill(chance.demand, demands);
    fill(chance.draws, draws);
  };
}

function plainStep({ problem, setting, lanes }: Trial, lane: number): Transition {
  const { shape } = lanes.engine;
  const { demand, draws } = outcomeOf(lanes, lane);
  const action = valuesAt(shape.action, lanes.actions, lane * lanes.actionWidth);
  const state = lanes.read(lane);
  return repeatable(problem, 'step', () => checkedStep(problem, shape, [state, action, { demand, ...draws }], setting));
}

function assertSameStep({ problem, lanes }: Trial, lane: number, { state, costs, service }: Transition): void {
  const { cost, costParts, ...outcome } = outcomeOf(lanes, lane);
  const total = Object.values(costs).reduce((sum, part) => sum + part, 0);
  const pairs = { state: [state, lanes.read(lane)], costs: [costs, costParts], service: [service ?? {}, outcome] };
  const compare = (label: string, plain: unknown, batched: unknown): void => {
    const [expected, found] = [[plain].flat(), [batched].flat()] as number[][];
    if (expected.every((value, at) => Math.abs(value - found[at]) <= 1e-9 * (1 + Math.abs(value)))) return;
    const what = `gave ${show(batched)} as ${label}, where the plain step gave ${show(plain)}. Make the two agree.`;
    throw fault(problem, "the engine's batched step", what);
  };
  for (const [noun, [plain, batched]] of Object.entries(pairs))
    for (const [name, value] of Object.entries(plain)) compare(`${noun}.${name}`, value, (batched as Values)[name]);
  compare('the whole cost', total, cost);
}

function copyOf(lanes: Lanes): Lanes {
  const copy = new Lanes(lanes.engine, LANES);
  for (let lane = 0; lane < LANES; lane++) {
    copy.copy(lane, lanes, lane);
    copy.copyForecast(lane, lanes.chance, lane);
  }
  return copy;
}

/** Checks the step and the limit, and gives the states met. */
function play(problem: Problem, setting: Setting, whole: boolean): Lanes[] {
  const simulator = new Simulator(settingPicker(problem, setting), { size: LANES, purpose: 'training' });
  simulator.reset();
  const { lanes, chance } = simulator;
  const trial = { problem, setting, lanes, random: new RandomStream(0) };
  const met: Lanes[] = [];
  const addRareLuck = rareLuck(trial);
  for (let period = 0; period < Math.min(whole ? PERIODS : PERIODS / 2, episodeLength(setting)); period++) {
    met.push(copyOf(lanes));
    chooseActions(trial, whole);
    chance.next(0, LANES);
    addRareLuck();
    const expected = Array.from({ length: LANES }, (_, lane) => plainStep(trial, lane));
    lanes.clear();
    lanes.engine.advance(lanes, 0, LANES);
    for (const [lane, transition] of expected.entries()) assertSameStep(trial, lane, transition);
    chance.periodsLeft.fill(chance.periodsLeft[0] - 1);
  }
  return met;
}

/** Throws an InputError that names the part at fault. Given a problem, it checks the default setting. */
export function checkProblem(problemOrSetting: Problem | Setting | ConfigInput): void {
  if (typeof (problemOrSetting as Problem | undefined)?.step === 'function' && !('engine' in problemOrSetting))
    throw new InputError('checkProblem was given a bare definition. Pass it to defineProblem first.');
  const setting = resolveSetting(problemOrSetting ?? null);
  const problem = problemOf(problemOrSetting);
  problem.bounds?.(setting);
  const met = play(problem, setting, true);
  try {
    play(problem, setting, false);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${messageOf(error)} Whole quantities worked, but fractional ones must be accepted too.`);
  }
  // Last, because these call the step and the limit, whose faults would then be laid at the wrong door.
  for (const { part, act, freeReturns } of policyChecks(problem, setting))
    for (const lanes of met)
      for (let lane = 0; lane < LANES; lane++) assertAllowed(problem, part, act(lanes, lane), lanes, lane, freeReturns);
}
