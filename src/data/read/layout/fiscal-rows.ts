import { InputError } from '../../../errors.js';
import { cellAt } from '../wording.js';
import type { Column } from './columns.js';
import type { Heading } from './heading.js';
import { stampOf } from './period-columns.js';
import type { TimeColumns } from './time-columns.js';

/** Read as calendar years, April to March of one fiscal year would put its last three months first. */
export function refuseFiscalYears({ body }: Heading, time: TimeColumns | undefined, keys: Column[]): void {
  if (time?.columns.length !== 2) return;
  const [years, parts] = time.columns;
  const runs = new Map<string, { month: number; at: number }[]>();
  for (const [at, text] of parts.texts.entries()) {
    const stamp = stampOf(text.replace(/\.0$/, ''));
    if (stamp?.kind !== 'month' && stamp?.kind !== 'number') continue;
    const name = [years, ...keys].map(({ texts }) => texts[at]).join('\0');
    const run = runs.get(name) ?? [];
    if (run.at(-1)?.month !== stamp.value) runs.set(name, [...run, { month: stamp.value, at }]);
  }
  const inTurn = (run: { month: number }[], step: number): boolean =>
    run.every(({ month }, at) => at === 0 || (month - run[at - 1].month + 12) % 12 === step);
  const longer = [...runs.values()].filter(({ length }) => length > 3);
  // Shuffled rows may run so by chance, but not in every year of every item.
  if (!longer.every((run) => run.length <= 12 && (inTurn(run, 1) || inTurn(run, 11)))) return;
  for (const run of longer) {
    const turn = run.find(({ month }, at) => at > 0 && Math.abs(month - run[at - 1].month) === 11);
    if (!turn) continue;
    const cell = cellAt({ row: body[turn.at].row, column: parts.index, text: parts.texts[turn.at] });
    throw new InputError(
      `Cell ${cell} crosses the new year while its year stays the same, as in a fiscal year. Write calendar years, or number the months from the fiscal year's start in a column headed Period.`,
    );
  }
}
