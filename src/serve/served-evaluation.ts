import { z } from 'zod';
import { s2 } from '../agents/baselines/index.js';
import { optimal, whyNoOptimum } from '../agents/optimal.js';
import { type EvaluateOptions, evaluate } from '../benchmark/evaluate.js';
import type { SettingPicker } from '../env/setting-picker.js';
import { InputError, show } from '../errors.js';
import type { Config } from '../problems/inventory/config.js';
import { longestLeadTime } from '../problems/inventory/config.js';
import type { PolicyLike } from '../problems/inventory/observation.js';
import { formatEvaluation } from '../report/evaluation-table.js';
import { validate } from '../validate.js';
import type { Channel, Message } from './channel.js';
import { clientPolicy } from './client-policy.js';
import { settingsFor, sourceFor, type Task, taskSchema } from './task.js';
import { View } from './view.js';

/** Turns names and paths, as in --policies, into policies. */
export type FindPolicies = (specs: readonly string[]) => Promise<PolicyLike[]>;

/** `evaluate` checks these itself. */
const passedOn = z.unknown().optional();

const requestSchema = z.strictObject({
  ...taskSchema.omit({ ranges: true }).shape,
  /** The client's own policies. */
  names: z.array(z.string()),
  against: z.array(z.string()).optional(),
  /** The task that fixes what rows and actions mean, if it is not the one played. */
  trainedOn: taskSchema.optional(),
  episodes: passedOn,
  seed: passedOn,
  baseline: passedOn,
  purpose: passedOn,
  episodeCosts: passedOn,
});

function viewFor(task: Task, played: SettingPicker<Config>, trainedOn?: Task): View {
  if (!trainedOn) return new View(task, played);
  const trained = settingsFor(trainedOn);
  const view = new View(trainedOn, trained);
  for (const field of ['lostSales', 'episodeEnd'] as const) {
    if (trained.base[field] === played.base[field]) continue;
    throw new InputError(`\`trainedOn\` has another \`${field}\`, so its observations differ. Keep it the same.`);
  }
  if (longestLeadTime(played.extremes) > view.rows.longestLeadTime) {
    throw new InputError(
      `The observations of \`trainedOn\` hold ${view.rows.longestLeadTime} orders under way, ` +
        `not ${longestLeadTime(played.extremes)}. Lower \`leadTime\`.`,
    );
  }
  return view;
}

/** Plays the client's policies beside built-in ones, through the same `evaluate` as everything else. */
export async function serveEvaluation(request: unknown, channel: Channel, find: FindPolicies): Promise<Message> {
  const given = validate(requestSchema, request, 'the options');
  const { names, against, trainedOn, episodes, seed, baseline, purpose, episodeCosts, ...task } = given;
  const settings = settingsFor(task);
  const view = viewFor(task, settings, trainedOn);
  const taken = names.find((name) => name === 's2' || name === 'optimal');
  if (taken) throw new InputError(`Gaps are measured to the built-in ${show(taken)}. Give your policy another name.`);
  const hasOptimum = !task.population && !task.replay && !whyNoOptimum(settings.base);
  const others = against ? await find(against) : [s2, ...(hasOptimum ? [optimal] : [])];
  const own = names.map((name) => (setting: Config) => clientPolicy(name, view, channel, setting));
  channel.send({ head: { view: view.describe() } });
  const evaluation = await evaluate(settings.base, [...own, ...others], {
    ...({ episodes, seed, baseline, purpose, episodeCosts } as EvaluateOptions),
    population: task.population,
    source: sourceFor(task),
    // The client takes a long silence for a wedged server.
    onProgress: (episodesDone) => channel.send({ head: { episodesDone } }),
  });
  return { head: { evaluation, table: formatEvaluation(evaluation) } };
}
