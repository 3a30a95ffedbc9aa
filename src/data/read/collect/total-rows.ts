function isMultiple(sums: Float64Array, values: Float64Array, times: number): boolean {
  for (let at = 0; at < sums.length; at++) if (Math.abs(sums[at] - times * (values[at] || 0)) >= 1e-6) return false;
  return true;
}

/** Recognises a wide table's totals by their arithmetic, whatever they are called. */
export class RunningTotals {
  private readonly all: Float64Array;
  private readonly section: Float64Array;
  private rowsWithDemand = 0;
  private first?: { values: Float64Array; row: number };

  constructor(periods: number) {
    this.all = new Float64Array(periods);
    this.section = new Float64Array(periods);
  }

  add(values: Float64Array, row: number): void {
    this.first ??= { values: values.slice(), row };
    let any = false;
    for (let at = 0; at < values.length; at++) {
      if (!values[at]) continue;
      this.all[at] += values[at];
      this.section[at] += values[at];
      any = true;
    }
    if (any) this.rowsWithDemand++;
  }

  /** Whether a row adds up all rows above it, or those since the last total. Without a `hint` chance must be remote. */
  isTotal(values: Float64Array, hint: boolean): boolean {
    if (hint)
      return (
        this.rowsWithDemand > 0 &&
        values.some(Boolean) &&
        (isMultiple(this.all, values, 1) || isMultiple(this.section, values, 1))
      );
    return (
      this.rowsWithDemand >= 3 && isMultiple(this.all, values, 1) && values.filter((value) => value > 1).length >= 4
    );
  }

  /** Whether the rows so far add up to a multiple of a grand total, because subtotals stand among them. */
  countsTwice(total: Float64Array): boolean {
    const some = total.findIndex((value) => value > 0);
    const times = Math.round(this.all[some] / total[some]);
    return times >= 2 && isMultiple(this.all, total, times) && !this.isTotal(total, true);
  }

  /** The first row, if it adds up all the others. */
  totalOnTop(): number | undefined {
    const { values, row } = this.first ?? {};
    if (!values || this.rowsWithDemand < 4 || values.filter((value) => value > 1).length < 4) return undefined;
    return isMultiple(this.all, values, 2) ? row : undefined;
  }

  closeSection(): void {
    this.section.fill(0);
  }
}
