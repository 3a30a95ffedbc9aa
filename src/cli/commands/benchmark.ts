import type { Command } from 'commander';
import { whyNoOptimum } from '../../agents/baselines/index.js';
import { addComparisonFlags, type ComparisonFlags, checkComparisonFlags, compare } from '../comparison.js';
import { toList } from '../flag-values.js';
import { POLICY_HELP, policiesFromSpecs } from '../policy-specs.js';
import { addSettingFlags, populationIn, populationOption, type SettingFlags, settingFrom } from '../setting-flags.js';

interface Flags extends SettingFlags, ComparisonFlags {
  policies?: string[];
  population?: string;
}

async function run(flags: Flags): Promise<void> {
  const config = settingFrom(flags);
  const population = populationIn(flags.population);
  checkComparisonFlags(flags);
  const hasOptimum = flags.optimal && !population && !whyNoOptimum(config);
  const policies = await policiesFromSpecs(flags.policies ?? ['s1a', 's1b', 's2', ...(hasOptimum ? ['optimal'] : [])]);
  await compare({ config, policies, population }, flags);
}

export function define(command: Command): void {
  command.option('--policies <list>', `any of ${POLICY_HELP} (default: s1a,s1b,s2,optimal)`, toList);
  addSettingFlags(addComparisonFlags(command)).addOption(populationOption()).action(run);
}
