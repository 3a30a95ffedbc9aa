import type { Command } from 'commander';
import { InputError, show } from '../../errors.js';
import { type Preset, presets } from '../../problems/inventory/presets.js';
import { textTable } from '../../report/text-table.js';

const HEADING = ['name', 'shortage', 'mean', 'sd', 'alpha', 'lead time', 'penalty', 'fixed cost', 'periods'];

function row({ name, config }: Preset): string[] {
  const { demand, leadTime, penaltyCost, fixedCost } = config;
  const numbers = [demand.mean, Number(demand.sd.toFixed(2)), demand.alpha, leadTime, penaltyCost, fixedCost];
  const shortage = config.lostSales ? 'lost sales' : 'backorders';
  return [name, shortage, ...numbers.map(String), `${config.warmUp} + ${config.periods}`];
}

function run(text: string | undefined, { json }: { json?: boolean }): void {
  const listed = presets.filter(({ name }) => name.includes(text?.toLowerCase() ?? ''));
  if (listed.length === 0) {
    throw new InputError(`No preset has ${show(text)} in its name. Try paper, zipkin or zheng-federgruen.`);
  }
  const note = 'Periods are warm-up + scored, and the holding cost is 1. Use a setting with --preset NAME.';
  console.log(
    json ? JSON.stringify({ presets: listed }, null, 2) : `${textTable([HEADING, ...listed.map(row)], 2)}\n\n${note}`,
  );
}

export function define(command: Command): void {
  command
    .argument('[text]', 'list only the names that contain this')
    .option('--json', 'print one JSON document, with whole settings and their sources, in place of the table')
    .action(run);
}
