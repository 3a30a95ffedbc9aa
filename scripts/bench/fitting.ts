// Times fit and backtest, reading included: tsx scripts/bench/fitting.ts
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { backtest, fitHistories, generateDemand, pretrained, readHistories, s1a, s1b, s2 } from '../../src/index.js';

async function time(task: string, target: string, work: () => unknown): Promise<void> {
  const [before, started] = [process.cpuUsage(), performance.now()];
  await work();
  const { user, system } = process.cpuUsage(before);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(`${task}: ${seconds} s, ${((user + system) / 1e6).toFixed(1)} s of CPU (${target})`);
}

const folder = process.env.INVENTORY_GYM_DATA;
if (folder) {
  const read = async () => (await readHistories(join(folder, 'carparts.csv'))).items;
  await time('fit carparts.csv', 'target 10 s', async () => fitHistories(await read()));
  const hasAgent = existsSync(new URL('../../agents/pretrained.json', import.meta.url));
  const policies = hasAgent ? [s1a, s1b, s2, pretrained] : [s1a, s1b, s2];
  const task = `backtest carparts.csv with s1a, s1b, s2${hasAgent ? ', pretrained' : ' (pretrained is missing)'}`;
  await time(task, 'target 60 s', async () => backtest({}, policies, await read()));
} else console.log('Skipped carparts.csv: set INVENTORY_GYM_DATA to the folder that holds it.');

const generated = Array.from({ length: 10_000 }, (_, episode) => ({
  id: `${episode}`,
  demand: Array.from(generateDemand({ mean: 5, sd: 4, alpha: 0.05 }, { episode }), ({ demand }) => demand),
}));
await time('fit a million generated values', 'no target', () => fitHistories(generated));
