import type { Command } from 'commander';
import { chosenProblem, earlyFlags, problemOption } from '../chosen-problem.js';
import { addComparisonFlags, type ComparisonFlags, prepareComparison } from '../comparison.js';
import { withFieldNames } from '../field-flags.js';
import { toList } from '../flag-values.js';
import { defaultPolicies } from '../line-up.js';
import { policyHelp } from '../policy-specs.js';
import { addSettingFlags, populationIn, populationOption, type SettingFlags, settingOf } from '../setting-flags.js';

interface Flags extends SettingFlags, ComparisonFlags {}

export async function define(command: Command, words: readonly string[]): Promise<void> {
  const problem = await chosenProblem(earlyFlags(words));
  const help = `any of ${policyHelp(problem)} (default: ${defaultPolicies(problem, true)})`;
  addComparisonFlags(command.option('--policies <list>', help, toList), problem);
  addSettingFlags(command.addOption(problemOption()).addOption(populationOption()), { problem });
  command.action(async (flags: Flags) => {
    const setting = withFieldNames(command, () => settingOf(problem, flags));
    const compare = await prepareComparison(setting, populationIn(flags.population), flags);
    await compare();
  });
}
