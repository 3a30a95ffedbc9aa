/** The whole M5 competition, 30,490 items by 1,941 days, is 59 million values and fits inside these. */
export const limits = {
  textBytes: 4e9,
  /** A workbook is unpacked whole, and takes many times its size in memory. */
  workbookBytes: 64e6,
  unpackedWorkbookBytes: 500e6,
  parquetGroupCells: 100e6,
  rowCharacters: 16e6,
  /** Holds both for the values in the file and for the periods of all series together. */
  values: 100e6,
  items: 2e6,
  distinctTimes: 2e6,
  quantity: 1e12,
} as const;
