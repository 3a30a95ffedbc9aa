// Your own policy against S2, on the same demand: npx tsx scripts/own-policy.ts [EPISODES]
import { evaluate, formatEvaluation, type Policy, s2 } from 'inventory-gym';

const config = { demand: { mean: 0.5, sd: 2, alpha: 0.1 }, leadTime: 5, holdingCost: 1, penaltyCost: 9 };
const episodes = Number(process.argv[2] ?? 10_000);

// Stock cannot be sent back when demand dies out, so this orders up to less than S2 does.
const rule = s2(config);
const cautious: Policy = {
  name: 'cautious',
  act: (observation) => Math.max(0, Math.round(0.8 * rule.level(observation)) - observation.inventoryPosition),
};

console.log(formatEvaluation(await evaluate(config, [rule, cautious], { episodes, seed: 1 })));
