import { once } from 'node:events';
import type { Command } from 'commander';
import { DemandLanes } from '../../dgp/demand-lanes.js';
import { validate, wholeIn } from '../../validate.js';
import { toNumber } from '../flag-values.js';
import { addSettingFlags, type SettingFlags, settingFrom } from '../setting-flags.js';

interface Flags extends SettingFlags {
  paths: number;
}

async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

async function run(flags: Flags): Promise<void> {
  const { demand, periods } = settingFrom(flags);
  const paths = validate(wholeIn(1, 1e9), flags.paths, '`paths`');
  const lanes = new DemandLanes(1);
  let text = 'path,period,demand,forecast,mse\n';
  for (let path = 1; path <= paths; path++) {
    lanes.start(0, demand, flags.seed, 'test', path - 1, periods);
    for (let period = 1; period <= periods; period++) {
      const state = `${lanes.forecast[0]},${lanes.mse[0]}`;
      text += `${path},${period},${lanes.next(0)},${state}\n`;
      if (text.length < 65_536) continue;
      await write(text);
      text = '';
    }
  }
  await write(text);
  if (demand.liftVariance) console.error(`The MSE was raised to the feasibility boundary ${lanes.lifts} times.`);
}

export function define(command: Command): void {
  command.option('--paths <count>', 'how many paths', toNumber, 1);
  addSettingFlags(command, 'periods in a path (default: 100)').action(run);
}
