// The paper's claims about its experiment, counted over our results.
import { type Estimate, interval } from '../estimate.js';
import type { PolicyResult } from '../result.js';
import { SHOWN_TARGET } from './design.js';
import type { SettingResult } from './play-group.js';

export interface Finding {
  claim: string;
  /** What is counted. */
  cases: string;
  holds: number;
  /** Cases in which the 95% interval of the difference has 0 in it. */
  unclear: number;
  fails: number;
}

export const resultOf = ({ policies }: SettingResult, name: string): PolicyResult =>
  policies.find((policy) => policy.name === name) as PolicyResult;

/** The claim holds where the difference is above 0. */
function count(claim: string, cases: string, differences: readonly Estimate[]): Finding {
  const holds = differences.filter((difference) => interval(difference)[0] > 0).length;
  const fails = differences.filter((difference) => interval(difference)[1] < 0).length;
  return { claim, cases, holds, unclear: differences.length - holds - fails, fails };
}

/** The settings that equal `setting` but for one field, in rising order of that field. */
export function along(
  settings: readonly SettingResult[],
  setting: SettingResult,
  field: 'alpha' | 'leadTime' | 'target',
): SettingResult[] {
  const held = (['mean', 'alpha', 'leadTime', 'target'] as const).filter((other) => other !== field);
  return settings
    .filter((other) => held.every((name) => other[name] === setting[name]))
    .sort((one, other) => one[field] - other[field]);
}

/** Each policy's change in cost when `field` goes one step up. The errors are taken as independent, which is cautious. */
function steps(settings: readonly SettingResult[], field: 'alpha' | 'leadTime'): Estimate[] {
  return settings.flatMap((setting) => {
    const next = along(settings, setting, field).find((other) => other[field] > setting[field]);
    if (!next) return [];
    return ['s1a', 's1b', 's2'].map((name) => {
      const [from, to] = [resultOf(setting, name).cost, resultOf(next, name).cost];
      return { mean: to.mean - from.mean, se: Math.hypot(from.se, to.se) };
    });
  });
}

/** The stock that `name` holds beyond S2 at the same fill rate, wherever S2's curve reaches that fill rate. */
function extraStock(settings: readonly SettingResult[], name: string): Estimate[] {
  return settings.flatMap((setting) => {
    const { fillRate, onHand } = resultOf(setting, name);
    const curve = along(settings, setting, 'target').map((other) => resultOf(other, 's2'));
    const above = curve.findIndex((point) => point.fillRate >= fillRate);
    if (above < 1) return [];
    const [low, high] = [curve[above - 1], curve[above]];
    const share = (fillRate - low.fillRate) / (high.fillRate - low.fillRate);
    return [{ mean: onHand - (low.onHand + share * (high.onHand - low.onHand)), se: 0 }];
  });
}

export function findings(settings: readonly SettingResult[]): Finding[] {
  const shown = settings.filter(({ target }) => target === SHOWN_TARGET);
  const ranking = (claim: string, difference: (setting: SettingResult) => Estimate): Finding[] => [
    count(claim, 'settings with p = 9', shown.map(difference)),
    count(claim, 'all settings', settings.map(difference)),
  ];
  return [
    ...ranking('S2 costs less than S1a', (setting) => resultOf(setting, 's1a').vsBaseline),
    ...ranking('S2 costs less than S1b', (setting) => resultOf(setting, 's1b').vsBaseline),
    ...ranking('S1b costs less than S1a', ({ s1bVsS1a: { mean, se } }) => ({ mean: -mean, se })),
    count('A longer lead time costs more', 'steps, for each policy, p = 9', steps(shown, 'leadTime')),
    count('A higher alpha costs more', 'steps, for each policy, p = 9', steps(shown, 'alpha')),
    count('S2 needs less stock than S1a', 'fill rates that both reach', extraStock(settings, 's1a')),
    count('S2 needs less stock than S1b', 'fill rates that both reach', extraStock(settings, 's1b')),
  ];
}
