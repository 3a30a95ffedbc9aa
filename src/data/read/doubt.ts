// Where a file allows several readings, each is tried. They are shown with their options, unless they all agree.
import { InputError, show } from '../../errors.js';
import type { Histories, History, ReadOptions } from '../history.js';
import { spanOf } from './describe.js';
import { counted, figure } from './wording.js';

/** Thrown where evidence is lacking. Each of `readings` holds the options that would settle it one way. */
export class Doubt extends InputError {
  constructor(
    question: string,
    readonly readings: ReadOptions[],
  ) {
    super(question);
  }
}

/** A file that can be read, once it is said how. */
export class AmbiguousFileError extends InputError {
  constructor(
    message: string,
    /** Each was tried. Its `options` go on top of those that were given. */
    readonly readings: { options: ReadOptions; items: number; totalDemand: number }[],
  ) {
    super(message);
  }
}

/** A trial may stop after some rows of a long file, and then says after how many. */
type Tried = Histories & { stoppedAt?: number };

const MOST_TRIALS = 16;

/** These two add to what was given, and any other option takes its place. */
function together(given: ReadOptions, more: ReadOptions): ReadOptions {
  const sum = { ...more };
  if (given.ignoreColumns && more.ignoreColumns) sum.ignoreColumns = [...given.ignoreColumns, ...more.ignoreColumns];
  if (given.onlyRows && more.onlyRows) sum.onlyRows = [given.onlyRows, more.onlyRows].flat();
  return sum;
}

/** As a shell needs it, so that it can be pasted. */
function quoted(value: string): string {
  if (/^[\p{L}\p{N}_.,:=-]+$/u.test(value)) return value;
  return /["$`\\!]/.test(value) ? `'${value.replaceAll("'", "'\\''")}'` : `"${value}"`;
}

function spelt(options: ReadOptions): string {
  return Object.entries(options)
    .flatMap(([name, value]) => (name === 'onlyRows' ? [value].flat() : [value]).map((one) => [name, one]))
    .map(([name, value]) => (value === true ? `\`${name}\`` : `\`${name}\` ${quoted(String(value))}`))
    .join(' ');
}

function summary({ items, reading }: Histories): string {
  const total = ({ demand }: History): number => demand.reduce((sum, units) => sum + units, 0);
  const some = items.slice(0, 4).map((item) => `${show(item.id)} ${figure(total(item))}`);
  const more = items.length > some.length ? `, and ${figure(reading.totals.demand)} in all` : '';
  const order = reading.firstDate || reading.timeOrder === 'unsorted' ? '' : `, ${reading.timeOrder.replace('-', ' ')}`;
  return `${counted(items.length, 'item')} over ${spanOf(reading)}${order}: ${some.join(', ')}${more}`;
}

/** Gives the histories if all readings have the same. Otherwise it refuses, with advice that is known to work. */
export async function settle<Read extends Tried>(
  doubt: Doubt,
  given: ReadOptions,
  trial: (options: ReadOptions) => Promise<Read>,
): Promise<Read> {
  const questions = new Set<string>();
  const found: { histories: Read; options: ReadOptions }[] = [];
  const failures: string[] = [];
  let [trials, isWhole] = [0, true];

  async function explore({ message, readings }: Doubt, chosen: ReadOptions): Promise<void> {
    questions.add(message);
    isWhole &&= readings.length > 1;
    for (const reading of readings) {
      const options = { ...chosen, ...together({ ...given, ...chosen }, reading) };
      if (++trials > MOST_TRIALS) return;
      try {
        found.push({ histories: await trial({ ...given, ...options }), options });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (error instanceof Doubt && error.message !== message) await explore(error, options);
        else failures.push(`With ${spelt(options)} another fault shows: ${error.message}`);
      }
    }
  }
  await explore(doubt, {});

  if (found.length === 0) throw new InputError([doubt.message, ...failures.slice(0, 1)].join(' '));
  const [{ histories, options }] = found;
  const textOf = ({ items, reading }: Histories): string => JSON.stringify([items, reading.periodLength]);
  const isSame = (other: (typeof found)[number]): boolean =>
    other.histories.reading.totals.demand === histories.reading.totals.demand &&
    !other.histories.stoppedAt &&
    textOf(other.histories) === textOf(histories);
  if (isWhole && trials <= MOST_TRIALS && failures.length === 0 && found.every(isSame)) {
    const line = `${doubt.message} That changes nothing, so the file is read as with ${spelt(options)}.`;
    return { ...histories, lines: histories.lines.toSpliced(2, 0, line) };
  }
  const advice = found.map(({ options, histories }) => {
    const part = histories.stoppedAt ? `, in the first ${counted(histories.stoppedAt, 'row')},` : '';
    return `${spelt(options)} gives${part} ${summary(histories)}.`;
  });
  throw new AmbiguousFileError(
    [...questions, found.length > 1 ? 'Say which:' : 'If so, say it:', ...advice].join(' '),
    found.map(({ options, histories: { items, reading } }) => ({
      options,
      items: items.length,
      totalDemand: reading.totals.demand,
    })),
  );
}
