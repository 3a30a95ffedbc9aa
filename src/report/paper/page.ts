import { SHOWN_TARGET } from '../../benchmark/paper/design.js';
import type { Experiment } from '../../benchmark/paper/experiment.js';
import type { PolicyResult } from '../../benchmark/result.js';
import { gapNote, gapOf, percent, signed, withError } from '../evaluation-table.js';
import { looksFor } from '../looks.js';
import { type Content, html, type Markup } from '../markup.js';
import { figure, note, page, section, swatch, table } from '../page.js';
import { FIGURES } from './figures.js';
import { describeExperiment, FINDINGS_NOTE, findingRows, gapRows } from './results.js';

function costCell(policy: PolicyResult): Content {
  const { role, cost, vsBaseline, fillRate } = policy;
  const versus = role !== 'baseline' && vsBaseline.percent !== null && `${signed(vsBaseline.percent, 1)}%, `;
  const gap = gapOf(policy);
  return html`${withError(cost, 2)}<small>${versus}fill ${percent(fillRate)}</small>${gap && html`<small>gap ${signed(gap.mean, 2)}% ± ${gap.se.toFixed(2)}</small>`}`;
}

function costTable({ settings }: Experiment): Markup {
  const shown = settings.filter(({ target }) => target === SHOWN_TARGET);
  const looks = looksFor(shown[0].policies);
  const rows = shown.map(({ mean, sd, alpha, leadTime, policies }) => [
    mean,
    sd,
    alpha,
    leadTime,
    ...policies.map(costCell),
  ]);
  return table([['mean', 'sd', 'alpha', 'lead time', ...looks.map(swatch)], ...rows], 4);
}

/** The page of `reproduce`. `charts` are those of FIGURES, drawn. */
export function paperPage(experiment: Experiment, charts: readonly Markup[], command: string): string {
  return page({
    title: "The paper's experiment",
    command,
    body: [
      html`<p>Van Hezewijk, Dellaert and van Jaarsveld, “On non-negative auto-correlated integer demand processes”
(arXiv 2312.11273), run again: ${describeExperiment(experiment)}.</p>\n`,
      section('Which claims hold', table(findingRows(experiment), 2), note(FINDINGS_NOTE)),
      FIGURES.map(({ heading, caption }, index) =>
        section(`${index + 1}. ${heading}`, figure(charts[index], caption(experiment))),
      ),
      section(
        'Costs at p = 9',
        costTable(experiment),
        note(
          'Cost per period ± one standard error; under it, the difference from s2 and the fill rate. results.csv has all targets.',
        ),
        gapRows(experiment).length > 1 && [table(gapRows(experiment)), note(gapNote({ episodeEnd: 'terminate' }))],
      ),
    ],
  });
}
