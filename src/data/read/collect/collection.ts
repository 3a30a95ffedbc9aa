import { InputError } from '../../../errors.js';
import type { ColumnsRead, Layout, PeriodLength, ReadOptions } from '../../history.js';
import type { NumberReader } from '../cells/number-reader.js';
import { limits } from '../limits.js';
import type { TimeLabels } from '../time/labels.js';
import { cellAt, counted, figure, type Place } from '../wording.js';
import { Observations } from './observations.js';

/** The rows that share one key. */
export interface Group {
  key: string[];
  firstRow: number;
}

/** A file's values with their items and times, before any rule is applied to them. */
export interface Collected {
  layout: Layout;
  headerRow: number;
  columns: Omit<ColumnsRead, 'unused'>;
  /** The item that each group belongs to. Groups of one id are added up. */
  ids: string[];
  /** Known not to repeat, which saves looking. */
  idsDiffer?: boolean;
  /** Absent when values are labelled by their position, of which there are `positions`. */
  labels?: TimeLabels;
  positions: number;
  /** The period length that the file declares. */
  statedLength?: PeriodLength;
  transactions: boolean;
  collection: Collection;
}

type Reason =
  'totals' | 'a repeated header' | 'no demand' | 'no item' | 'no cell filled' | 'a value that `onlyRows` excludes';

/** What a pass over a file's rows gathers, whatever the layout. */
export class Collection {
  readonly observations = new Observations();
  readonly prices = new Observations();
  /** By the unit that the cell itself names, as "2 weeks" does. */
  readonly leadTimes = new Map<PeriodLength | undefined, Observations>();
  readonly groups: Group[] = [];
  rows = 0;
  /** What else the reader of the lines should know. */
  readonly remarks: string[] = [];
  private readonly skipped = new Map<Reason, { rows: number; first: number }>();

  constructor(
    readonly numbers: NumberReader,
    readonly options: ReadOptions,
  ) {}

  addGroup(key: string[], firstRow: number): number {
    if (this.groups.length === limits.items) {
      throw new InputError(
        `Row ${firstRow} brings the file to more than ${figure(limits.items)} items, the limit. Check \`idColumns\`, or split the file.`,
      );
    }
    return this.groups.push({ key, firstRow }) - 1;
  }

  /** NaN is a period that the file lists without a value. */
  add(group: number, label: number, value: number, row: number, column: number): void {
    if (value < 0 && this.options.returns === 'error') {
      throw new InputError(
        `Cell ${cellAt({ row, column, text: String(value) })} is negative. Correct it, or set \`returns\` to net or ignore.`,
      );
    }
    this.observations.add(group, label, value);
  }

  skip(reason: Reason, row: number): void {
    const { rows = 0, first = row } = this.skipped.get(reason) ?? {};
    this.skipped.set(reason, { rows: rows + 1, first });
  }

  /** Applies `blankIds` to a row with demand and no item: true if it takes the item above, false if it is left out. */
  takesItemAbove(place: Place): boolean {
    const { blankIds } = this.options;
    if (blankIds === 'above' && this.groups.length > 0) return true;
    if (blankIds !== 'skip') {
      throw new InputError(
        `Cell ${cellAt(place)} must name the item of its row. Fill it, or set \`blankIds\` to above or skip.`,
      );
    }
    this.skip('no item', place.row);
    return false;
  }

  notes(): string[] {
    const parts = [...this.skipped].map(
      ([reason, { rows, first }]) => `${counted(rows, 'row')} with ${reason} (${rows > 1 ? 'first ' : ''}row ${first})`,
    );
    return parts.length > 0 ? [`Left out: ${parts.join(', ')}.`, ...this.remarks] : this.remarks;
  }
}

/** Quoting a part that holds the joining mark keeps different keys apart. */
export function idOf(key: readonly string[]): string {
  if (key.length === 1) return key[0].normalize('NFC');
  return key
    .map((part) => (part.includes('/') ? JSON.stringify(part) : part))
    .join('/')
    .normalize('NFC');
}
