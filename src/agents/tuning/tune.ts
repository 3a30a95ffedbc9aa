// The tuner: finds the parameters of any rule by simulation. The same rule and trial give the same parameters.
import { named, type Rule, type RuleParameters, type Search } from '../../env/rule.js';
import type { Setting } from '../../env/setting.js';
import { evolve } from './evolve.js';
import { type Costs, descend, type Point, ranked, remembering } from './lattice-search.js';
import type { Candidate, Trials } from './trial.js';

const ROUGH_PERIODS = 40_000;
export const FINE_PERIODS = 800_000;
const DESCENTS = 4;
const LARGEST_WHOLE = 1e15;

/** Costs have several valleys, so a small sample explores a few of them and a large one settles the best. */
function tuneWhole(rule: Rule, { starts, steps }: Search & { kind: 'whole' }, trial: Trials): RuleParameters {
  const policyAt =
    (point: Point): Candidate =>
    (setting) =>
      rule.policy(setting, named(rule.keys, point));
  const costsOver = (periods: number): Costs =>
    remembering((points) => trial.costs(points.map(policyAt), trial.episodesIn(periods)));
  const allows = (point: Point): boolean => rule.schema.safeParse(named(rule.keys, point)).success;
  const stepsOver = (parts: number): Point => steps.map((step) => Math.max(1, Math.round(step / parts)));
  const [rough, fine] = [costsOver(ROUGH_PERIODS), costsOver(FINE_PERIODS)];
  const wholeStarts = starts.map((start) => start.map((value) => Math.min(LARGEST_WHOLE, Math.round(value))));
  const valleys = ranked(wholeStarts.filter(allows), rough)
    .slice(0, DESCENTS)
    .map((start) => descend(start, stepsOver(1), stepsOver(16), allows, rough));
  return named(rule.keys, descend(ranked(valleys, fine)[0], stepsOver(8), stepsOver(32), allows, fine));
}

/** Each generation meets fresh demand, so that no rare large path is fitted. Its sample grows as differences shrink. */
const FIRST_PERIODS = 15_000;
const LAST_PERIODS = 150_000;

/** Rounded to about a hundredth of its step, so that a printed rule is short and is the very rule that was tuned. */
const rounded = (value: number, step: number): number =>
  Number(value.toFixed(Math.min(20, Math.max(0, 2 - Math.floor(Math.log10(step)))))) + 0;

function tuneReal(
  rule: Rule,
  { start, steps, settle, sampleShare = 1 }: Search & { kind: 'real' },
  trial: Trials,
): RuleParameters {
  const free = [...steps.keys()].filter((axis) => steps[axis] > 0);
  const parametersAt = (point: Point): RuleParameters => {
    const values = rule.keys.map((key, axis) => {
      const value = free.includes(axis) ? rounded(point[free.indexOf(axis)], steps[axis]) : start[axis];
      return settle ? settle(key, value) : value;
    });
    return named(rule.keys, values);
  };
  if (free.length === 0) return parametersAt([]);
  let used = 0;
  const costs = (points: number[][], progress: number): number[] => {
    const episodes = trial.episodesIn(sampleShare * FIRST_PERIODS * (LAST_PERIODS / FIRST_PERIODS) ** progress);
    const candidates = points.map(parametersAt).map(
      (parameters): Candidate =>
        (setting) =>
          rule.policy(setting, parameters),
    );
    used += episodes;
    return trial.costs(candidates, episodes, used - episodes);
  };
  const ofFree = (values: readonly number[]): number[] => free.map((axis) => values[axis]);
  return parametersAt(evolve(ofFree(start), ofFree(steps), costs));
}

/** A rule is often asked for twice: by its name, and as a candidate for `tuned` or a start for another. */
const found = new WeakMap<Setting, Map<Rule, RuleParameters>>();

export function tune(rule: Rule, trial: Trials): RuleParameters {
  const { setting, source } = trial;
  const known = source ? undefined : (found.get(setting) ?? found.set(setting, new Map()).get(setting));
  const earlier = known?.get(rule);
  if (earlier) return earlier;
  const search = rule.search(setting, (other) => tune(other, trial));
  const best = Object.freeze(search.kind === 'whole' ? tuneWhole(rule, search, trial) : tuneReal(rule, search, trial));
  known?.set(rule, best);
  return best;
}
