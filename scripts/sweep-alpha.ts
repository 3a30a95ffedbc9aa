// How drift changes the cost of each rule, as CSV: npx tsx scripts/sweep-alpha.ts [EPISODES] [ALPHA...]
import { evaluate, s1a, s1b, s2 } from 'inventory-gym';

const [episodes = 10_000, ...given] = process.argv.slice(2).map(Number);
const alphas = given.length > 0 ? given : [0, 0.05, 0.1, 0.15, 0.2];

console.log('alpha,policy,cost,cost_se,vs_s2,vs_s2_se,fill_rate');
for (const alpha of alphas) {
  const config = { demand: { mean: 0.5, sd: 2, alpha }, leadTime: 5 };
  const { policies } = await evaluate(config, [s1a(config), s1b(config), s2(config)], { episodes, seed: 1 });
  for (const { name, cost, vsBaseline, fillRate } of policies) {
    const figures = [cost.mean, cost.se, vsBaseline.mean, vsBaseline.se, fillRate];
    console.log([alpha, name, ...figures.map((figure) => figure.toFixed(4))].join(','));
  }
}
