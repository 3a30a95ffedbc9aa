// The flags for season, trend and listed probabilities.
import { Option } from 'commander';
import type { DemandConfig } from '../dgp/demand-config.js';
import { toNumber, toNumbers } from './flag-values.js';

export const EXTRA_DEMAND_FLAGS = ['season', 'trend', 'damping', 'trendAlpha', 'seasonAlpha', 'probabilities'] as const;

export const extraDemandOptions = (): Option[] => [
  new Option('--season <indices>', 'an index for each period of a cycle, such as 0.5,1,1.5,1').argParser(toNumbers),
  new Option('--trend <number>', 'what the level of demand gains in a period (default: 0)').argParser(toNumber),
  new Option('--damping <share>', 'what is left of the trend after each period (default: 1)').argParser(toNumber),
  new Option('--trend-alpha <number>', 'how fast the trend drifts (default: 0)').argParser(toNumber),
  new Option('--season-alpha <number>', 'how fast the indices drift (default: 0)').argParser(toNumber),
  new Option('--probabilities <list>', 'independent demand with these probabilities of 0, 1, 2, ...')
    .argParser(toNumbers)
    .conflicts(['mean', 'sd', 'cv', 'population']),
];

export const extraDemandFrom = (flags: Partial<DemandConfig>): Partial<DemandConfig> =>
  Object.fromEntries(EXTRA_DEMAND_FLAGS.map((name) => [name, flags[name]]));
