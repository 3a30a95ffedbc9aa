import type { Column } from './columns.js';
import type { Heading } from './heading.js';
import type { RowFilter } from './row-filter.js';
import type { TimeColumns } from './time-columns.js';

interface Shared {
  heading: Heading;
  columns: Column[];
  filter?: RowFilter;
  /** The columns that no option names. */
  undecided: Column[];
  leadTime?: Column;
  price?: Column;
  inStock?: Column;
}

/** Time runs across: a column per period. */
export interface WidePlan extends Shared {
  layout: 'wide';
  periods: Column[];
  /** The periods' headers are times. Otherwise only their order is known. */
  labelled: boolean;
  /** The columns that may name an item, likeliest first. Unless `keysGiven`, the fewest that tell rows apart do. */
  keys: Column[];
  keysGiven: boolean;
  /** For headers such as Jan to Dec, with a row for each year. */
  year?: Column;
  /** For Apr to Mar: the periods that lie in the year after the row's. */
  inNextYear?: boolean[];
}

/** Time runs down. Whether a `long` table is a log is decided when all its rows are known. */
export interface TallPlan extends Shared {
  layout: 'long' | 'single' | 'columns';
  time?: TimeColumns;
  keys: Column[];
  /** Those of the keys that neither an option nor a header vouches for. */
  guessedKeys: Column[];
  /** Columns to add up, or one for each item in the `columns` layout. With none, each row is one unit. */
  quantities: Column[];
  /** A column of invoice or order numbers shows that rows are transactions. */
  transactions: boolean;
  /** Something that is not read, such as the hour, accounts for several values of one item and period. */
  partsPeriods: boolean;
}

export type Plan = WidePlan | TallPlan;

export const demandColumnsOf = (plan: Plan): Column[] => (plan.layout === 'wide' ? plan.periods : plan.quantities);
