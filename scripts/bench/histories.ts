// CPU time and memory of a backtest with s2, tuned and learned: npx tsx scripts/bench/histories.ts [ITEMS...]
// The items are generated, with 84 months each. The targets: 5,000 take at most 4 times the training of `npm start`
// and 1 GB, and ten times as many at most ten times that.
import { backtest, generateDemand, learned, s2, tuned } from 'inventory-gym';

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [5000, 50_000];
// The peak is that of the process so far, so the sizes must rise.
for (const count of sizes.sort((a, b) => a - b)) {
  const histories = Array.from({ length: count }, (_, episode) => {
    const mean = 0.2 * (1 + (episode % 25));
    const path = generateDemand({ mean, sd: 2 * Math.sqrt(mean), alpha: 0.05 }, { periods: 84, episode });
    return { id: `${episode}`, demand: Array.from(path, ({ demand }) => demand) };
  });
  const before = process.cpuUsage();
  await backtest({}, [s2, tuned, learned], histories, { seasonLength: 12 });
  const { user, system } = process.cpuUsage(before);
  const peak = Math.round(process.resourceUsage().maxRSS / 1000);
  console.log(`${count} items: ${((user + system) / 1e6).toFixed(1)} s of CPU, ${peak} MB`);
}
