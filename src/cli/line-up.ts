// Which policies a comparison plays. It adds s2 and the optimum as references, where they can be had in good time.

import { s1a, s1b, s2 } from '../agents/baselines/index.js';
import { optimal, whyNoOptimum } from '../agents/optimal.js';
import { policyFor } from '../env/policy.js';
import { episodeLength } from '../env/setting.js';
import type { Population } from '../env/setting-picker.js';
import { InputError } from '../errors.js';
import type { Config } from '../problems/inventory/config.js';
import type { PolicyLike } from '../problems/inventory/observation.js';
import { pickerFor } from '../problems/problem-of.js';

export interface Contenders {
  config: Config;
  policies: PolicyLike[];
  population?: Population;
}

export interface LineUpFlags {
  /** What the user listed. Without it the policies are a command's own choice. */
  policies?: string[];
  baseline?: string;
  optimal: boolean;
}

const BUILT_IN = new Map<PolicyLike, string>([
  [s1a, 's1a'],
  [s1b, 's1b'],
  [s2, 's2'],
  [optimal, 'optimal'],
]);

/** The tables of s2 and the optimum grow a period at a time. This many periods take up to about half a minute. */
const MOST_TABLE_PERIODS = 600;

function isSlow(policy: PolicyLike, { config, population }: Contenders): boolean {
  if (policy !== s2 && policy !== optimal) return false;
  const periodsByAlpha = new Map<number, number>();
  const items: Population['items'] = population?.items ?? [config.demand];
  for (const { alpha, leadTime = config.leadTime } of items) {
    const periods = policy === optimal ? episodeLength(config) : leadTime + 1;
    if (alpha > 0) periodsByAlpha.set(alpha, Math.max(periods, periodsByAlpha.get(alpha) ?? 0));
  }
  return [...periodsByAlpha.values()].reduce((sum, periods) => sum + periods, 0) > MOST_TABLE_PERIODS;
}

export const hasOptimum = ({ config, population }: Omit<Contenders, 'policies'>, flags: LineUpFlags): boolean =>
  flags.optimal && !population && !whyNoOptimum(config);

/** The policies that must be played, then those that may be left out with a note. Both keep their order. */
function candidates(contenders: Contenders, flags: LineUpFlags): { policy: PolicyLike; required: boolean }[] {
  const added = hasOptimum(contenders, flags) || flags.baseline === 'optimal' ? [s2, optimal] : [s2];
  const { policies } = contenders;
  return [...policies, ...added.filter((policy) => !policies.includes(policy))].map((policy, index) => {
    const isListed = flags.policies !== undefined && index < policies.length;
    return { policy, required: isListed || !BUILT_IN.has(policy) || BUILT_IN.get(policy) === flags.baseline };
  });
}

const firstSetting = ({ config, population }: Contenders): Config => pickerFor(config, { population }).of(0, 'test', 0);

/** The names that the line-up can have. It throws if a policy that the user asked for cannot be had. */
export function namesInLineUp(contenders: Contenders, flags: LineUpFlags): string[] {
  const setting = firstSetting(contenders);
  return candidates(contenders, flags).map(({ policy, required }) =>
    required ? policyFor(policy, setting).name : (BUILT_IN.get(policy) as string),
  );
}

/** With one setting the policies come back made, so that the evaluation and the report share one solve. */
export function lineUp(contenders: Contenders, flags: LineUpFlags): Record<'policies' | 'references', PolicyLike[]> {
  const setting = firstSetting(contenders);
  const refusals: InputError[] = [];
  const notes: string[] = [];
  const made = candidates(contenders, flags).map(({ policy, required }): PolicyLike[] => {
    try {
      if (!required && isSlow(policy, contenders))
        throw new InputError('It would take long to solve. Name it in --policies to have it all the same.');
      const bound = policyFor(policy, setting);
      return [contenders.population ? policy : bound];
    } catch (error) {
      if (required || !(error instanceof InputError)) throw error;
      refusals.push(error);
      notes.push(`note: ${BUILT_IN.get(policy)} is left out. ${error.message.replaceAll('`', '')}`);
      return [];
    }
  });
  const count = contenders.policies.length;
  const policies = made.slice(0, count).flat();
  if (policies.length === 0) throw refusals[0];
  for (const note of notes) console.error(note);
  return { policies, references: made.slice(count).flat() };
}
