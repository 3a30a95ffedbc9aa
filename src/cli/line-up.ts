// Which policies a comparison plays: those listed, and the problem's baseline and optimum where they can be had in
// good time.
import { type Offer, offersOf } from '../benchmark/yardsticks.js';
import { type AnyPolicy, type AnyPolicyLike, policyFor } from '../env/policy.js';
import type { Problem } from '../env/problem.js';
import type { SettingPicker } from '../env/setting-picker.js';
import { InputError } from '../errors.js';
import { asksForTuning, policyFromSpec } from './policy-specs.js';

export interface LineUpFlags {
  /** What the user listed. Without it the policies are a command's own choice. */
  policies?: string[];
  baseline?: string;
  optimal: boolean;
  references: boolean;
}

interface Entry {
  /** As in --policies. */
  spec: string;
  make: AnyPolicyLike;
  isReference: boolean;
  /** Only for what the user did not ask for, and may therefore be left out. */
  offer?: Offer;
  made?: AnyPolicy;
}

export interface Players {
  policies: AnyPolicyLike[];
  references: AnyPolicyLike[];
  /** For each of them, what makes the same policy in another thread. */
  specs: Map<AnyPolicyLike, string>;
  /** Why each that was left out was. */
  refusals: { name: string; reason: string }[];
}

const ASK = 'Name it in --policies';

/** What is played unless others are listed. For `train` the optimum is only a reference. */
export const defaultPolicies = (problem: Problem, withOptimum: boolean): string[] =>
  offersOf(problem).flatMap(({ name, role }) => (withOptimum || role !== 'optimum' ? [name] : []));

/** Each policy is made once, however often it is asked for, so that nothing is tuned or solved twice. */
export class LineUp {
  /** The time that making them has taken, which another thread would need too. */
  makingMs = 0;

  private constructor(
    private readonly picker: SettingPicker,
    private readonly entries: readonly Entry[],
  ) {}

  static async of(picker: SettingPicker, flags: LineUpFlags, defaults: readonly string[]): Promise<LineUp> {
    const { problem } = picker;
    const isAsked = ({ name }: Offer): boolean => name === flags.baseline;
    const offers = offersOf(problem).filter((offer) => flags.optimal || offer.role !== 'optimum' || isAsked(offer));
    const unasked = (offer: Offer, isReference: boolean): Omit<Entry, 'make'> => ({
      spec: offer.name,
      isReference,
      offer: isAsked(offer) ? undefined : offer,
    });
    const listed =
      flags.policies?.map((spec) => ({ spec, isReference: false })) ??
      offers.filter(({ name }) => defaults.includes(name)).map((offer) => unasked(offer, false));
    const references = offers
      .filter((offer) => offer.role && (flags.references || isAsked(offer)))
      .filter(({ name }) => listed.every(({ spec }) => spec.toLowerCase() !== name))
      .map((offer) => unasked(offer, true));
    const loading = [...listed, ...references].map(async (entry) => ({
      ...entry,
      make: await policyFromSpec(entry.spec, problem),
    }));
    return new LineUp(picker, await Promise.all(loading));
  }

  get size(): number {
    return this.entries.length;
  }

  /** The specs of what will be played and needs no tuning. This makes nothing. */
  get untuned(): string[] {
    return this.entries
      .filter(({ spec, offer }) => !asksForTuning(spec, this.picker.problem) && !offer?.whyLeftOut(this.picker, ASK))
      .map(({ spec }) => spec);
  }

  /** The names that it can have. It throws if a policy that the user asked for cannot be had. */
  names(): string[] {
    return this.entries.map((entry) => entry.offer?.name ?? this.made(entry).name);
  }

  /** With one setting the policies come back made, and a tuned rule's spec has its parameters. */
  players(): Players {
    const players: Players = { policies: [], references: [], specs: new Map(), refusals: [] };
    for (const entry of this.entries) {
      try {
        const reason = entry.offer?.whyLeftOut(this.picker, ASK);
        if (reason) throw new InputError(reason);
        const made: AnyPolicy & { spec?: string } = this.made(entry);
        const [policy, spec = entry.spec] = this.picker.varies ? [entry.make] : [made, made.spec];
        players[entry.isReference ? 'references' : 'policies'].push(policy);
        players.specs.set(policy, spec);
      } catch (error) {
        if (!entry.offer || !(error instanceof InputError)) throw error;
        players.refusals.push({ name: entry.offer.name, reason: error.message });
      }
    }
    return players;
  }

  private made(entry: Entry): AnyPolicy {
    const started = performance.now();
    entry.made ??= policyFor(entry.make, this.picker.of(0, 'test', 0));
    if (!asksForTuning(entry.spec, this.picker.problem)) this.makingMs += performance.now() - started;
    return entry.made;
  }
}
