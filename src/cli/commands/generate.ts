import type { Command } from 'commander';
import { type DemandConfig, hasSeasonOrTrend, seasonLengthOf } from '../../dgp/demand-config.js';
import { DemandLanes } from '../../dgp/demand-lanes.js';
import { itemDemand } from '../../env/setting-picker.js';
import { InputError, show } from '../../errors.js';
import { inFile } from '../../files/read-json.js';
import { type Config, varyConfig } from '../../problems/inventory/config.js';
import { csvPieces } from '../../report/csv.js';
import { validate, wholeIn } from '../../validate.js';
import { toNumber } from '../flag-values.js';
import { warnOfIgnored } from '../ignored-flags.js';
import {
  addSettingFlags,
  populationIn,
  populationOption,
  type SettingFlags,
  STOCK_FLAGS,
  settingFrom,
} from '../setting-flags.js';
import { print } from '../standard-output.js';

interface Flags extends SettingFlags {
  paths: number;
  population?: string;
  item?: string;
}

interface Start {
  demand: DemandConfig;
  firstEpisode: number;
  /** What ends each row. */
  ending: string;
}

const MOST_PATHS = 1e9;

/** Each item has episodes of its own, so its paths are the same whichever others are asked for. */
function itemStarts(config: Config, path: string, wanted?: string): Start[] {
  const items = (populationIn(path)?.items ?? []).map((item, index) => ({
    ...item,
    id: item.id ?? `${index + 1}`,
    index,
  }));
  const chosen = items.filter(({ id }) => wanted === undefined || id === wanted);
  if (chosen.length === 0) {
    throw new InputError(
      `${path} has no item ${show(wanted)}. Give \`item\` an id from it, such as ${show(items[0].id)}.`,
    );
  }
  const dead = chosen.filter(({ mean, trend = config.demand.trend ?? 0 }) => mean === 0 && trend <= 0).length;
  if (dead > 0) console.error(`Demand stays 0 where the mean is 0: for ${dead} of ${chosen.length} items.`);
  return chosen.map(({ id, index, ...item }) => ({
    demand: inFile(`${path}, item ${show(id)}`, () => varyConfig(config, { demand: itemDemand(item) }).demand),
    firstEpisode: index * MOST_PATHS,
    ending: `,${[...csvPieces([id], [])].join('')}`,
  }));
}

async function run(flags: Flags, command: Command): Promise<void> {
  warnOfIgnored(command, STOCK_FLAGS, 'on demand');
  const config = settingFrom(flags);
  const { periods } = config;
  const { population, item } = flags;
  const paths = validate(wholeIn(1, MOST_PATHS), flags.paths, '`paths`');
  if (item !== undefined && population === undefined)
    throw new InputError('`item` needs `population`: the output of fit --json that holds the item.');
  const starts =
    population === undefined
      ? [{ demand: config.demand, firstEpisode: 0, ending: '\n' }]
      : itemStarts(config, population, item);
  const demands = starts.map(({ demand }) => demand);
  const lanes = new DemandLanes(1, undefined, seasonLengthOf(demands));
  let text = `path,period,demand,forecast,mse${population === undefined ? '' : ',item'}\n`;
  for (const { demand, firstEpisode, ending } of starts) {
    for (let path = 1; path <= paths; path++) {
      lanes.start(0, demand, flags.seed, 'test', firstEpisode + path - 1, periods);
      for (let period = 1; period <= periods; period++) {
        const state = `${lanes.forecast[0]},${lanes.mse[0]}`;
        text += `${path},${period},${lanes.next(0)},${state}${ending}`;
        if (text.length < 65_536) continue;
        if (!(await print(text))) return;
        text = '';
      }
    }
  }
  await print(text);
  if (config.demand.liftVariance || demands.some(hasSeasonOrTrend))
    console.error(`The MSE was raised to the feasibility boundary ${lanes.lifts} times.`);
  if (lanes.floorHits > 0)
    console.error(`The trend took the level of demand to its floor of 0 in ${lanes.floorHits} periods.`);
}

export function define(command: Command): void {
  const population = populationOption();
  population.description = 'continue the history of each item in this output of fit --json';
  command
    .option('--paths <count>', 'how many paths; with --population, for each item', toNumber, 1)
    .option('--item <id>', 'continue only this item of the population');
  addSettingFlags(command, { periods: 'periods in a path' }).addOption(population).action(run);
}
