// Train PPO, and compare it with S2 and the optimum on test demand: npx tsx scripts/train-and-compare.ts [STEPS]
import { evaluate, formatEvaluation, optimal, s2 } from 'inventory-gym';
import { trainPpo } from 'inventory-gym/train';

const config = { demand: { mean: 0.2, sd: 0.8, alpha: 0.15 }, leadTime: 1, holdingCost: 1, penaltyCost: 9 };
const steps = Number(process.argv[2] ?? 5e6);

const agent = await trainPpo(config, { seed: 0, steps });

console.log(formatEvaluation(await evaluate(config, [s2, agent, optimal], { episodes: 10_000, seed: 1 })));
