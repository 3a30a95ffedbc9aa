import { z } from 'zod';
import { optimal, solverFor } from '../agents/optimal.js';
import { type EvaluateOptions, evaluateAny } from '../benchmark/evaluate.js';
import type { AnyPolicyLike } from '../env/policy.js';
import type { Problem } from '../env/problem.js';
import type { Setting } from '../env/setting.js';
import type { SettingPicker } from '../env/setting-picker.js';
import { formatEvaluation } from '../report/evaluation-table.js';
import { validate } from '../validate.js';
import type { Channel, Message } from './channel.js';
import { clientPolicy } from './client-policy.js';
import { type EnvRequest, gatherFields, notEvaluated, requestSchema, settingsFor, sourceFor } from './request.js';
import { translatorAsTrained } from './trained-on.js';
import { Translator } from './translator.js';

/** Turns names and paths, as in --policies, into policies. */
export type FindPolicies = (specs: readonly string[], problem: Problem) => Promise<AnyPolicyLike[]>;

/** `evaluate` checks these itself. */
const passedOn = z.unknown().optional();

const evaluationSchema = z.strictObject({
  ...requestSchema.omit({ ranges: true }).shape,
  /** The client's own policies. */
  names: z.array(z.string()),
  against: z.array(z.string()).optional(),
  /** What fixes the meaning of rows and actions, if it is not what is played. */
  trainedOn: z.looseObject({}).optional(),
  episodes: passedOn,
  seed: passedOn,
  baseline: passedOn,
  purpose: passedOn,
  episodeCosts: passedOn,
});

interface Rivals {
  listed: AnyPolicyLike[];
  /** Undefined leaves them to `evaluate`. */
  references?: AnyPolicyLike[];
  note?: string;
}

/** `evaluate` implies no references for a plain config, whose yardsticks the client expects among the policies. */
function usualRivals({ problem, base }: SettingPicker, { population, replay }: EnvRequest): Rivals {
  if (base.problem) return { listed: [] };
  const listed = Object.values(problem.yardsticks).flatMap(({ shown, make }) => (shown === 'reference' ? [make] : []));
  // As a reference, it is left out with the reason.
  if (replay) return { listed, references: [optimal] };
  const reason = population ? 'It would have to be found anew for every item.' : solverFor(base).whyNot(base);
  return reason
    ? { listed, note: `optimal is left out. ${reason.replaceAll('`', '')}` }
    : { listed: [...listed, optimal] };
}

/** Plays the client's policies beside built-in ones, through the same `evaluate` as everything else. */
export async function serveEvaluation(
  options: Record<string, unknown>,
  channel: Channel,
  find: FindPolicies,
): Promise<Message> {
  const given = validate(evaluationSchema, gatherFields(options, Object.keys(evaluationSchema.shape)), 'the options');
  const { names, against, trainedOn, episodes, seed, baseline, purpose, episodeCosts, ...request } = given;
  if (request.histories) throw notEvaluated();
  const picker = settingsFor(request);
  const translator = trainedOn ? translatorAsTrained(trainedOn, picker) : new Translator(request, picker);
  const { listed, references, note }: Rivals = against
    ? { listed: await find(against, picker.problem), references: [] }
    : usualRivals(picker, request);
  const own = names.map(
    (name) => (setting: Setting) => clientPolicy(name, translator, channel, picker.engine, setting),
  );
  channel.send({ head: { view: translator.describe() } });
  const evaluation = await evaluateAny(picker.base, [...own, ...listed], {
    ...({ episodes, seed, baseline, purpose, episodeCosts } as EvaluateOptions),
    references,
    population: request.population,
    source: sourceFor(request),
    // The client takes a long silence for a wedged server.
    onProgress: (episodesDone) => channel.send({ head: { episodesDone } }),
  });
  if (note) evaluation.notes = [...(evaluation.notes ?? []), note];
  return { head: { evaluation, table: formatEvaluation(evaluation) } };
}
