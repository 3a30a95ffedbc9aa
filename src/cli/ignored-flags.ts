import type { Command } from 'commander';
import { flagFor } from './failure.js';

/** For flags that commands share, and that a script may therefore pass to all. `when` completes "has no effect ...". */
export function warnOfIgnored(command: Command, names: readonly string[], when: string): void {
  const given = names.filter((name) => command.getOptionValueSource(name) === 'cli').map(flagFor);
  if (given.length > 0)
    console.error(`warning: ${given.join(', ')} ${given.length > 1 ? 'have' : 'has'} no effect ${when}.`);
}
