// The textbook rules, whose levels stay as they are whatever demand does.
import { z } from 'zod';
import type { Rule, RuleParameters } from '../../../env/rule.js';
import { wholeIn } from '../../../validate.js';
import { type Config, LARGEST_ORDER } from '../config.js';
import { type Orderer, ordering, whyNotTuned } from './orderer.js';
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

interface Form<Key extends string> extends Pick<Rule<Config, Key>, 'name' | 'keys' | 'schema'> {
  orderer(parameters: RuleParameters<Key>): Orderer;
}

function constantRule<Key extends string>(
  { orderer, ...form }: Form<Key>,
  search: (scales: Scales, config: Config) => { starts: number[][]; steps: number[] },
): Rule<Config, Key> {
  return {
    ...form,
    policy: (config, parameters) => ordering(config, orderer(parameters)),
    whyNotTuned: (config) => whyNotTuned(form.name, config),
    search: (config) => ({ kind: 'whole', ...search(scalesOf(config), config) }),
  };
}

const level = wholeIn(0, LARGEST_ORDER);
const levels = ({ cover, spread }: Scales): number[] => [0, cover, cover + spread, cover + 2 * spread];

export const BASE_STOCK = constantRule(
  {
    name: 'base-stock',
    keys: ['level'],
    schema: z.strictObject({ level }),
    orderer: ({ level }) => new ConstantOrderer(level - 1, level),
  },
  (scales) => ({ starts: levels(scales).map((start) => [start]), steps: [scales.spread / 2] }),
);

export const CAPPED_BASE_STOCK = constantRule(
  {
    name: 'capped-base-stock',
    keys: ['level', 'cap'],
    schema: z.strictObject({ level, cap: wholeIn(1, LARGEST_ORDER) }),
    orderer: ({ level, cap }) => new ConstantOrderer(level - 1, level, cap),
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
    orderer: ({ reorderPoint, level }) => new ConstantOrderer(reorderPoint, level),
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
