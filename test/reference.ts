// costs.csv is from a separate C++ implementation, on 2 million episodes. s2_levels.csv is plain Monte Carlo with no
// grid, on 2 million scenarios a state. For the other two, see agents/baselines/stationary/published.ts.
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';

export const rowsOf = (file) =>
  Papa.parse(readFileSync(new URL(`fixtures/reference/${file}`, import.meta.url), 'utf8'), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;
