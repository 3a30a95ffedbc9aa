import { InputError } from '../../../errors.js';
import type { ColumnsRead, Layout, PeriodLength, ReadOptions } from '../../history.js';
import type { NumberReader } from '../cells/number-reader.js';
import { Doubt } from '../doubt.js';
import { limits } from '../limits.js';
import { detached } from '../source/table.js';
import type { TimeLabels } from '../time/labels.js';
import { cellAt, counted, figure, type Place } from '../wording.js';
import { Observations } from './observations.js';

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
  /** Several values of one item and period are to be expected, though they are no transactions. */
  partsPeriods?: boolean;
  collection: Collection;
}

const MOST_KINDS = 50;

type Reason =
  'totals' | 'a repeated header' | 'no demand' | 'no item' | 'no cell filled' | 'a value that `onlyRows` excludes';

/** What a pass over a file's rows gathers, whatever the layout. A group is the rows that share one key. */
export class Collection {
  readonly observations = new Observations();
  readonly prices = new Observations();
  /** By the unit that the cell itself names, as "2 weeks" does. */
  readonly leadTimes = new Map<PeriodLength | undefined, Observations>();
  /** The rows that `inStockColumn` marks as out of stock. */
  readonly outOfStock = new Observations();
  /** Under `returns: 'demand'`, the positive values once more, by the `kind` of their rows. */
  readonly positives = new Map<string, { values: Observations; areReversals?: boolean }>();
  kind = '';
  judgeKind?: (kind: string) => boolean | undefined;
  readonly firstRows: number[] = [];
  /** For each part of the key, its text in each group. */
  private readonly parts: string[][] = [];
  rows = 0;
  lastRow = 0;
  /** What else the reader of the lines should know. */
  readonly remarks: string[] = [];
  private readonly skipped = new Map<Reason, { rows: number; first: number }>();

  constructor(
    readonly numbers: NumberReader,
    readonly options: ReadOptions,
  ) {}

  get groupCount(): number {
    return this.firstRows.length;
  }

  addGroup(key: string[], firstRow: number): number {
    if (this.groupCount === limits.items) {
      throw new InputError(
        `Row ${firstRow} brings the file to more than ${figure(limits.items)} items, the limit. Check \`idColumns\`, or split the file.`,
      );
    }
    for (let part = 0; part < key.length; part++) {
      this.parts[part] ??= [];
      this.parts[part].push(detached(key[part]));
    }
    return this.firstRows.push(firstRow) - 1;
  }

  /** `key` with its empty parts taken from that of a group. */
  filledFrom(group: number, key: string[]): string[] {
    return key.map((text, part) => text || this.parts[part][group]);
  }

  /** Each group's id by some parts of its key, or by all. */
  idsBy(parts = [...this.parts.keys()]): string[] {
    if (parts.length === 1) return this.parts[parts[0]] ?? [];
    return this.firstRows.map((_, group) => idOf(parts.map((part) => this.parts[part][group])));
  }

  /** NaN is a period that the file lists without a value. */
  add(group: number, label: number, value: number, row: number, column: number): void {
    if (value < 0 && this.options.returns === 'error') {
      throw new InputError(
        `Cell ${cellAt({ row, column, text: String(value) })} is negative. Correct it, or set \`returns\` to net or ignore.`,
      );
    }
    this.observations.add(group, label, value);
    if (value <= 0 || this.options.returns !== 'demand') return;
    const kind = this.positives.size < MOST_KINDS || this.positives.has(this.kind) ? this.kind : '';
    if (!this.positives.has(kind))
      this.positives.set(kind, { values: new Observations(), areReversals: this.judgeKind?.(kind) });
    this.positives.get(kind)?.values.add(group, label, value);
  }

  skip(reason: Reason, row: number): void {
    const { rows = 0, first = row } = this.skipped.get(reason) ?? {};
    this.skipped.set(reason, { rows: rows + 1, first });
  }

  /** Applies `blankIds` to a row with demand and no item: true if it takes the item above, false if it is left out. */
  takesItemAbove(place: Place): boolean {
    const { blankIds } = this.options;
    if (blankIds === 'above' && this.groupCount > 0) return true;
    if (blankIds !== 'skip') {
      const rules = this.groupCount > 0 || blankIds === undefined ? (['above', 'skip'] as const) : (['skip'] as const);
      throw new Doubt(
        `Cell ${cellAt(place)} must name the item of its row. Fill it, or have it take the item above or be left out.`,
        rules.map((rule) => ({ blankIds: rule })),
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
  if (key.length === 1) return key[0];
  return key.map((part) => (part.includes('/') ? JSON.stringify(part) : part)).join('/');
}
