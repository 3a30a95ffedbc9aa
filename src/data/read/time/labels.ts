import { InputError } from '../../../errors.js';
import type { PeriodLength } from '../../history.js';
import { limits } from '../limits.js';
import { detached } from '../source/table.js';
import { figure, type Place } from '../wording.js';
import { EXCEL_EPOCH } from './days.js';
import { withoutClock } from './stamp.js';

/**
 * The distinct labels of time in a file, each with the first cell that holds it. They are understood together once
 * the file is read, because the date that tells day from month may be the last one.
 */
export class TimeLabels {
  readonly places: Place[] = [];
  /** Labels differ in their time of day, which marks transactions. */
  clocksDiffer = false;
  private firstClock?: string;
  private readonly indices = new Map<string, number>();
  private lastText?: string;
  private lastIndex?: number;

  /** `unit` is what the header says that the labels count. Labels `across` a header are in a meaningful order. */
  constructor(
    readonly unit?: PeriodLength,
    readonly across = false,
    readonly epoch = EXCEL_EPOCH,
  ) {}

  /** The index of a label that is there already. */
  find(text: string): number | undefined {
    if (text === this.lastText) return this.lastIndex;
    const label = withoutClock(text);
    if (label !== text && !this.clocksDiffer && text.startsWith(label)) {
      // The first six characters reach the minutes, and stop before an offset that changes in summer.
      const clock = text.slice(label.length, label.length + 6);
      this.firstClock ??= clock;
      this.clocksDiffer = clock !== this.firstClock;
    }
    this.lastText = text;
    this.lastIndex = this.indices.get(label);
    return this.lastIndex;
  }

  indexOf(text: string, row: number, column: number): number {
    this.lastIndex = this.find(text) ?? this.add(withoutClock(text), row, column);
    return this.lastIndex;
  }

  /** Adds a label even if it is there already, as the second January of a header is. */
  add(label: string, row: number, column: number): number {
    if (this.places.length === limits.distinctTimes) {
      throw new InputError(
        `Row ${row} brings the file to more than ${figure(limits.distinctTimes)} different times, the limit. Check \`dateColumn\`, or shorten the file.`,
      );
    }
    const text = detached(label);
    this.indices.set(text, this.places.length);
    return this.places.push({ row, column, text }) - 1;
  }
}
