// Training at the default setting: npx tsx scripts/bench/training.ts ppo|dqn|dcl [wasm|native] [SECONDS]
// With SECONDS it goes on for that long, to show whether memory stays flat.
import { trainDcl, trainDqn, trainPpo } from 'inventory-gym/train';

const LEARNERS = { ppo: trainPpo, dqn: trainDqn, dcl: trainDcl };
const [name = 'ppo', backend = 'wasm', limit] = process.argv.slice(2);
if (!(name in LEARNERS))
  throw new Error(`There is no learner ${name}. Choose from ${Object.keys(LEARNERS).join(', ')}.`);
const train = LEARNERS[name as keyof typeof LEARNERS] as typeof trainDcl;

const megabytes: number[] = [];
let [steps, seconds] = [0, 0];
await train(
  {},
  {
    backend: backend as 'wasm' | 'native',
    ...(limit && { steps: 1e10 }),
    onProgress(progress) {
      ({ steps, seconds } = progress);
      if (seconds >= 60 * (megabytes.length + 1)) megabytes.push(Math.round(process.memoryUsage.rss() / 1e6));
      return seconds < Number(limit ?? Infinity);
    },
  },
);
const rate = Number((steps / seconds).toPrecision(2)).toLocaleString('en-US');
const peak = Math.round(process.resourceUsage().maxRSS / 1000);
console.log(`| ${name} | ${backend} | ${seconds.toFixed(0)} s | ${rate} | ${peak} MB |`);
if (limit) console.log(`MB after each minute: ${megabytes.join(', ')}`);
