// Makes the agents behind the policy `pretrained`.
// npx tsx scripts/pretrain.ts pretrained pretrained-lost-sales
import { fileURLToPath } from 'node:url';
import type { ConfigInput } from 'inventory-gym';
import { type PathwiseOptions, trainPathwise } from 'inventory-gym/train';

const ranges = { mean: [0.05, 50], cv: [0.3, 8], alpha: [0, 0.3], leadTime: [0, 20], penaltyCost: [3, 50] } as const;

const AGENTS: Record<string, [ConfigInput, PathwiseOptions]> = {
  pretrained: [{}, { ranges, steps: 32e6, hidden: [40, 40], batchSize: 6000, learningRate: 0.008, evenness: 0.3 }],
  // The network reads every order under way, so a step's time grows with the square of the longest lead time.
  'pretrained-lost-sales': [
    { lostSales: true },
    { ranges: { ...ranges, leadTime: [0, 10] }, steps: 10e6, hidden: [32, 32], batchSize: 3000, learningRate: 0.01 },
  ],
};

for (const name of process.argv.slice(2)) {
  if (!AGENTS[name]) throw new Error(`There is no agent "${name}". Give some of: ${Object.keys(AGENTS).join(', ')}.`);
  const [config, options] = AGENTS[name];
  const agent = await trainPathwise(config, { ...options, name: 'pretrained', seed: 100, validations: 0 });
  agent.save(fileURLToPath(new URL(`../agents/${name}.json`, import.meta.url)), { force: true });
}
