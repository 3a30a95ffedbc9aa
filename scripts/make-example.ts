// Prints examples/demand.csv: tsx scripts/make-example.ts > examples/demand.csv
import { generateDemand } from '../src/dgp/generate.js';

const MONTHS = 72;
const ITEMS_OF_A_KIND = 10;
const ALPHA = 0.1;
const KINDS = [
  { name: 'filter', mean: 20, sd: 5, leadTime: 1, price: 2 },
  { name: 'hose', mean: 12, sd: 12, leadTime: 1, price: 3 },
  { name: 'pump', mean: 0.7, sd: 0.9, leadTime: 2, price: 25 },
  { name: 'seal', mean: 2.5, sd: 5, leadTime: 2, price: 6 },
];

const twoDigits = (value: number): string => String(value).padStart(2, '0');
const months = Array.from({ length: MONTHS }, (_, at) => `${2019 + Math.floor(at / 12)}-${twoDigits((at % 12) + 1)}`);

console.log(`item,lead time (months),price,${months}`);
for (const [seed, { name, mean, sd, leadTime, price }] of KINDS.entries()) {
  for (let episode = 0; episode < ITEMS_OF_A_KIND; episode++) {
    const path = [...generateDemand({ mean, sd, alpha: ALPHA }, { periods: MONTHS, seed, episode })];
    console.log(`${name}-${twoDigits(episode + 1)},${leadTime},${price},${path.map(({ demand }) => demand)}`);
  }
}
