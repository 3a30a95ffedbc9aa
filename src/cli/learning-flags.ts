// What the commands that learn from a file of histories share.
import type { Command } from 'commander';
import type { LearningOptions } from '../agents/histories/for-histories.js';
import type { History } from '../data/history.js';
import type { Stock } from '../data/stock.js';
import { withFlags } from './failure.js';
import { toNumber } from './flag-values.js';
import { stockFromFlags } from './history-flags.js';
import { type Progress, startProgress } from './progress.js';

export interface LearningFlags {
  steps?: number;
}

export const addLearningFlags = (command: Command): Command =>
  command.option('--steps <count>', 'that learned trains for; tuned takes half as many', toNumber);

/** Reads the file of `--stock`, if it was given, and says on standard error what was read. */
export async function stockAloud(
  flags: object,
  items: readonly History[],
  command: Command,
): Promise<Stock | undefined> {
  const stock = await stockFromFlags(flags, items);
  if (!stock) return undefined;
  const lines = stock.lines.map((line) => withFlags(line, command));
  console.error(`${lines.join('\n')}\n`);
  return { ...stock, lines };
}

interface Stages extends Required<Pick<LearningOptions, 'onLearning'>> {
  onProgress(itemsDone: number): void;
}

/** Runs `work` with one bar at a time: one for each policy that is trained, and then `label` over the items. */
export function withProgress<Value>(
  label: string,
  items: number,
  work: (stages: Stages) => Promise<Value>,
): Promise<Value> {
  let shown: { label: string; bar: Progress } | undefined;
  function show(label: string, done: number, total: number): void {
    if (shown?.label !== label) {
      shown?.bar.stop();
      shown = { label, bar: startProgress(label, total) };
    }
    shown.bar.update(done);
  }
  return work({
    onLearning: (policy, done) => show(`training ${policy}`, done, 1),
    onProgress: (done) => show(label, done, items),
  }).finally(() => shown?.bar.stop());
}
