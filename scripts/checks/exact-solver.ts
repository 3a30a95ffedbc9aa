// Solves Zipkin's 32 lost-sales instances with the exact solver, from a definition of the problem. It takes some minutes.
import { readFileSync } from 'node:fs';
import { defineProblem, fitTwoMoments, InputError, optimal } from 'inventory-gym';
import Papa from 'papaparse';

interface Row {
  demand: string;
  penalty_cost: number;
  lead_time: number;
  published_optimal: number;
  optimal: number;
}

const lostSales = defineProblem({
  name: 'lost-sales',
  settings: { leadTime: 1, penaltyCost: 4, highest: 20 },
  defaults: { demand: { alpha: 0 }, episodeEnd: 'truncate' },
  // The stock includes the order that arrives in this period.
  start: ({ leadTime }) => ({ stock: 0, later: new Array<number>(leadTime - 1).fill(0) }),
  actions: ({ highest }) => ({ order: { max: highest } }),
  limit: ({ order }, { stock, later }, { highest }) => ({
    order: Math.min(order, highest - later.reduce((sum, each) => sum + each, stock)),
  }),
  step({ stock, later }, { order }, { demand }, { penaltyCost }) {
    const left = Math.max(0, stock - demand);
    later.push(order);
    return {
      state: { stock: left + (later.shift() as number), later },
      costs: { holding: left, penalty: penaltyCost * Math.max(0, demand - stock) },
    };
  },
});

const text = readFileSync(new URL('../../test/fixtures/reference/lost_sales.csv', import.meta.url), 'utf8');
const { data: rows } = Papa.parse<Row>(text, { header: true, dynamicTyping: true, skipEmptyLines: true });
const differences: [published: number, reference: number][] = [];
for (const row of rows) {
  const { penalty_cost: penaltyCost, lead_time: leadTime } = row;
  const variance = row.demand === 'poisson' ? 5 : 30;
  // No optimal position passes the best level under backorders (Morton, 1969).
  const highest = fitTwoMoments(5 * (leadTime + 1), variance * (leadTime + 1)).quantile(
    penaltyCost / (penaltyCost + 1),
  );
  const setting = lostSales({ demand: { mean: 5, sd: Math.sqrt(variance) }, leadTime, penaltyCost, highest });
  const start = process.cpuUsage();
  let found = 'too large';
  try {
    const cost = optimal(setting).longRunCost as number;
    differences.push([Math.abs(cost - row.published_optimal), Math.abs(cost - row.optimal)]);
    found = cost.toFixed(4);
  } catch (error) {
    if (!(error instanceof InputError && error.message.includes('takes up to'))) throw error;
  }
  const seconds = (process.cpuUsage(start).user / 1e6).toFixed(1);
  console.log(
    `${row.demand}, p ${penaltyCost}, lead time ${leadTime}: ${found}, published ${row.published_optimal}, ${seconds} s`,
  );
}
const worst = (at: number): string => Math.max(...differences.map((each) => each[at])).toFixed(5);
console.log(
  `${differences.length} of ${rows.length} fit. Largest difference: ${worst(0)} from the published costs, ${worst(1)} from the four-digit ones.`,
);
