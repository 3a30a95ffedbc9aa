// lost_sales.csv: the published_* columns are from Zipkin (2008), Operations Research 56(5), tables 3 and 4. The rest
// come from a separate value iteration. fixed_cost.csv: Zheng and Federgruen (1991), as listed in stockpyl's tests.
import { rowsOf } from '../../../reference.js';

export const ZIPKIN = rowsOf('lost_sales.csv').map((row) => ({
  name: `zipkin-${row.demand}-p${row.penalty_cost}-l${row.lead_time}`,
  ...row,
}));

export const ZHENG_FEDERGRUEN = rowsOf('fixed_cost.csv').map((row) => ({
  name: `zheng-federgruen-m${row.mean}`,
  ...row,
}));

export const published = (name) => [...ZIPKIN, ...ZHENG_FEDERGRUEN].find((row) => row.name === name);
