import type { Command } from 'commander';
import { addComparisonFlags, type ComparisonFlags, checkComparisonFlags, compare } from '../comparison.js';
import { toList } from '../flag-values.js';
import { hasOptimum } from '../line-up.js';
import { POLICY_HELP, policiesFromSpecs } from '../policy-specs.js';
import { addSettingFlags, populationIn, populationOption, type SettingFlags, settingFrom } from '../setting-flags.js';

interface Flags extends SettingFlags, ComparisonFlags {
  population?: string;
}

async function run(flags: Flags): Promise<void> {
  const setting = { config: settingFrom(flags), population: populationIn(flags.population) };
  const specs = flags.policies ?? ['s1a', 's1b', 's2', ...(hasOptimum(setting, flags) ? ['optimal'] : [])];
  const contenders = { ...setting, policies: await policiesFromSpecs(specs) };
  checkComparisonFlags(flags, contenders);
  await compare(contenders, flags);
}

export function define(command: Command): void {
  command.option('--policies <list>', `any of ${POLICY_HELP} (default: s1a,s1b,s2,optimal)`, toList);
  addSettingFlags(addComparisonFlags(command)).addOption(populationOption()).action(run);
}
