// The paper's figures 5 and 6.
import * as Plot from '@observablehq/plot';
import { interval } from '../../benchmark/estimate.js';
import { ALPHAS, LEAD_TIMES, MEANS, SHOWN_ALPHA, SHOWN_TARGET } from '../../benchmark/paper/design.js';
import { resultOf } from '../../benchmark/paper/findings.js';
import type { SettingResult } from '../../benchmark/paper/play-group.js';
import { chart, dots, line, type Panel } from '../chart.js';
import { looksFor } from '../looks.js';
import type { Markup } from '../markup.js';

export function costChart(settings: readonly SettingResult[]): Markup {
  const shown = settings.filter(({ target }) => target === SHOWN_TARGET);
  const looks = looksFor(shown[0].policies);
  const panel = (mean: number, alpha: number): Panel => {
    const row = shown.filter((setting) => setting.mean === mean);
    const top = Math.max(...row.flatMap(({ policies }) => policies.map(({ cost }) => interval(cost)[1])));
    return {
      title: `Mean ${mean}, sd ${row[0].sd}, alpha ${alpha}`,
      x: { label: 'Lead time', ticks: LEAD_TIMES, inset: 8 },
      y: { label: 'Cost per period', domain: [0, top], nice: true },
      marks: looks.map((look) => {
        const points = row
          .filter((setting) => setting.alpha === alpha)
          .map((setting) => ({ leadTime: setting.leadTime, cost: resultOf(setting, look.name).cost }))
          .map(({ leadTime, cost }) => [leadTime, cost.mean, ...interval(cost)]);
        const bars = Plot.ruleX(points, { x: '0', y1: '2', y2: '3', stroke: look.colour });
        return [bars, line(points, look), dots(points, look, { r: 3.5 })];
      }),
    };
  };
  return chart({
    description: "Each policy's cost per period by lead time, mean demand and alpha, at a penalty cost of 9",
    legend: looks,
    columns: ALPHAS.length,
    height: 250,
    panels: MEANS.flatMap((mean) => ALPHAS.map((alpha) => panel(mean, alpha))),
  });
}

export function efficiencyChart(settings: readonly SettingResult[]): Markup {
  const looks = looksFor(settings[0].policies.filter(({ role }) => role !== 'optimum'));
  const shown = settings.filter(({ alpha }) => alpha === SHOWN_ALPHA);
  const rates = shown.flatMap((setting) => looks.map(({ name }) => 100 * resultOf(setting, name).fillRate));
  const panel = (mean: number, leadTime: number): Panel => ({
    title: `Mean ${mean}, lead time ${leadTime}`,
    marginLeft: 54,
    marginRight: 12,
    x: { label: 'Mean stock on hand', ticks: 4, inset: 6 },
    y: { label: 'Fill rate (%)', domain: [Math.min(...rates), 100], nice: true },
    marks: looks.map((look) => {
      const points = shown
        .filter((setting) => setting.mean === mean && setting.leadTime === leadTime)
        .map((setting) => resultOf(setting, look.name))
        .map(({ onHand, fillRate }) => [onHand, 100 * fillRate]);
      return [line(points, look), dots(points, look, { r: 2.8 })];
    }),
  });
  return chart({
    description: 'Fill rate against stock on hand for each policy, as the target goes from 0.90 to 0.98',
    legend: looks,
    columns: LEAD_TIMES.length,
    height: 260,
    panels: MEANS.flatMap((mean) => LEAD_TIMES.map((leadTime) => panel(mean, leadTime))),
  });
}
