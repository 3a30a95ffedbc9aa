// The textbook rules, whose levels stay as they are whatever demand does.
import { z } from 'zod';
import { type Costs, descend, type Point, ranked, remembering } from '../../../agents/tuning/lattice-search.js';
import { named, type Orderer, type Rule } from '../../../agents/tuning/rule.js';
import { Trial } from '../../../agents/tuning/trial.js';
import { wholeIn } from '../../../validate.js';
import { type Config, LARGEST_ORDER } from '../config.js';
import { type Scales, scalesOf } from './scales.js';

/** At or below the reorder point, order up to the level, but no more than the cap. */
export class ConstantOrderer implements Orderer {
  constructor(
    private readonly reorderPoint: number,
    private readonly level: number,
    private readonly cap = LARGEST_ORDER,
  ) {}

  order(position: number): number {
    return position <= this.reorderPoint ? Math.min(this.cap, this.level - position) : 0;
  }
}

/** Where to look: points from which a descent may start, and its first steps. */
type Search = (scales: Scales, config: Config) => { starts: Point[]; steps: Point };

const ROUGH_PERIODS = 40_000;
const FINE_PERIODS = 800_000;
const DESCENTS = 4;

/** Costs have several valleys, so a small sample explores a few of them and a large one settles the best. */
function tuneOnLattice<Key extends string>(rule: Rule<Key>, search: Search, config: Config): Point {
  const trial = new Trial(config);
  const ordererAt = (point: Point): Orderer => rule.orderer(config, named(rule.keys, point));
  const costsOver = (periods: number): Costs =>
    remembering((points) => trial.costs(points.map(ordererAt), trial.episodesIn(periods)));
  const allows = (point: Point): boolean => rule.schema.safeParse(named(rule.keys, point)).success;
  const { starts, steps } = search(scalesOf(config), config);
  const stepsOver = (parts: number): Point => steps.map((step) => Math.max(1, Math.round(step / parts)));
  const [rough, fine] = [costsOver(ROUGH_PERIODS), costsOver(FINE_PERIODS)];
  const wholeStarts = starts.map((start) => start.map((value) => Math.min(LARGEST_ORDER, Math.round(value))));
  const valleys = ranked(wholeStarts.filter(allows), rough)
    .slice(0, DESCENTS)
    .map((start) => descend(start, stepsOver(1), stepsOver(16), allows, rough));
  return descend(ranked(valleys, fine)[0], stepsOver(8), stepsOver(32), allows, fine);
}

function constantRule<Key extends string>(form: Omit<Rule<Key>, 'tune'>, search: Search): Rule<Key> {
  const rule: Rule<Key> = { ...form, tune: (config) => named(form.keys, tuneOnLattice(rule, search, config)) };
  return rule;
}

const level = wholeIn(0, LARGEST_ORDER);
const levels = ({ cover, spread }: Scales): number[] => [0, cover, cover + spread, cover + 2 * spread];

export const BASE_STOCK = constantRule(
  {
    name: 'base-stock',
    keys: ['level'],
    schema: z.strictObject({ level }),
    orderer: (_, { level }) => new ConstantOrderer(level - 1, level),
  },
  (scales) => ({ starts: levels(scales).map((start) => [start]), steps: [scales.spread / 2] }),
);

export const CAPPED_BASE_STOCK = constantRule(
  {
    name: 'capped-base-stock',
    keys: ['level', 'cap'],
    schema: z.strictObject({ level, cap: wholeIn(1, LARGEST_ORDER) }),
    orderer: (_, { level, cap }) => new ConstantOrderer(level - 1, level, cap),
  },
  (scales, { demand: { mean, sd } }) => {
    // The first hardly ever binds, and wins any tie.
    const caps = [1000 * (scales.cover + scales.spread), mean + 2 * sd, mean + sd / 2, mean];
    const starts = levels(scales).flatMap((start) => caps.map((cap) => [start, Math.max(1, cap)]));
    return { starts, steps: [scales.spread / 2, sd / 2] };
  },
);

export const S_S = constantRule(
  {
    name: 's-S',
    keys: ['reorderPoint', 'level'],
    schema: z
      .strictObject({ reorderPoint: wholeIn(-LARGEST_ORDER, LARGEST_ORDER), level })
      .check(({ value, issues }) => {
        if (value.level > value.reorderPoint) return;
        const message = `above the reorder point of ${value.reorderPoint}`;
        issues.push({ code: 'custom', path: ['level'], input: value.level, message });
      }),
    orderer: (_, { reorderPoint, level }) => new ConstantOrderer(reorderPoint, level),
  },
  (scales, { demand: { mean } }) => {
    // With steady demand there is a valley for each whole number of periods that an order lasts.
    const periods = mean > 0 ? Math.floor(scales.lot / mean) : 0;
    const lots = [0, scales.lot / 2, scales.lot, ...[-1, 0, 1].map((more) => Math.max(0, periods + more) * mean)];
    const starts = levels(scales).flatMap((start) =>
      [...new Set(lots)].map((lot) => [start - 1 - Math.min(lot, mean) / 2, start + lot]),
    );
    const step = Math.max(scales.spread / 2, scales.lot / 16);
    return { starts, steps: [step, step] };
  },
);
