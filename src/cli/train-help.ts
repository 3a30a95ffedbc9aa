// `train` has some eighty options. Its help opens with those that matter, and has the rest once a learner is named.
import type { Command, Option } from 'commander';

const FIRST = ['--problem', '--preset', '--steps', '--seed', '--out'];

export function arrangeHelp(command: Command, learner: string | undefined, showsSetting: boolean): void {
  const rank = ({ long = '' }: Option): number => (FIRST.includes(long) ? FIRST.indexOf(long) : FIRST.length);
  for (const option of (command.options as Option[]).sort((one, other) => rank(one) - rank(other))) {
    if (rank(option) < FIRST.length) option.helpGroup('Main options:').hideHelp(false);
    else if (!learner && !(showsSetting && option.helpGroupHeading === 'Setting:')) option.hideHelp();
  }
  if (learner) return;
  command.addHelpText(
    'after',
    `
Name a learner, as in "train ppo --help", for all options: the setting's fields,
resuming, reports, ranges to train over, and that learner's hyperparameters.`,
  );
}
