/** What one item has before its next order. */
export interface ItemStock {
  /** As its history spells it. */
  id: string;
  /** Net of backorders, and so negative when they exceed it. */
  onHand: number;
  /** What arrives at the start of the first period, the second and so on. */
  onOrder: number[];
}

export interface Stock {
  /** The items that also have a history, in the file's order. */
  items: ItemStock[];
  /** The ids of histories that the stock file lacks, and of its rows that have no history. */
  withoutStock: string[];
  withoutHistory: string[];
  /** What was read and how, in a few lines for a person. Option names stand in backticks. */
  lines: string[];
}

/** Settles what a stock file leaves open. Columns are given as in `ReadOptions`. */
export interface StockOptions {
  stockSheet?: string | number;
  /** The columns that together name an item. When they are given, rows of one item are added up. */
  stockIdColumns?: (string | number)[];
  onHandColumn?: string | number;
  /** A column for each period of arrival, soonest first. */
  onOrderColumns?: (string | number)[];
  backordersColumn?: string | number;
  /** For a text file that is not UTF-8. */
  encoding?: string;
  decimal?: 'point' | 'comma';
}
