import { type DemandConfig, describeExtras } from '../dgp/demand-config.js';
import type { Problem } from '../env/problem.js';
import { type Setting, sharedFields } from '../env/setting.js';
import { InputError } from '../errors.js';
import { problemOf } from '../problems/problem-of.js';

const MOST_STREAMS = 4;

const short = (value: number): string => String(Number(value.toPrecision(6)));

/** A result read from JSON holds only the name of a user's problem. */
export function knownProblem(setting: Setting): Problem | undefined {
  try {
    return problemOf(setting);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function describeDemand(demand: DemandConfig, items?: number): string {
  const { mean, sd, alpha, beta } = demand;
  const process = items ? `${items} items` : `mean ${short(mean)}, sd ${short(sd)}, alpha ${short(alpha)}`;
  return [process, ...(beta === alpha ? [] : [`beta ${short(beta)}`]), ...describeExtras(demand)].join(', ');
}

function describeStreams(streams: readonly DemandConfig[]): string {
  const each = streams.map((demand) => describeDemand(demand));
  if (streams.length === 1) return each[0];
  if (new Set(each).size === 1) return `${streams.length} demands, each ${each[0]}`;
  const more = streams.length > MOST_STREAMS ? ['...'] : [];
  return `${streams.length} demands (${[...each.slice(0, MOST_STREAMS), ...more].join('; ')})`;
}

/** A setting in one line. */
export function describeSetting(setting: Setting, populationSize?: number): string {
  const problem = knownProblem(setting);
  const streams = populationSize ? undefined : problem?.demands?.(setting);
  const own =
    problem?.describe(setting) ??
    Object.entries(setting)
      .filter(([field]) => field !== 'problem' && !(field in sharedFields))
      .map(([field, value]) => `${field} ${JSON.stringify(value)}`);
  const name = setting.problem ? [problem?.name ?? String(setting.problem)] : [];
  const demand = streams ? describeStreams(streams) : describeDemand(setting.demand, populationSize);
  return [...name, demand, ...own].join(', ');
}
