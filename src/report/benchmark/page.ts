import type { ReportData } from '../../benchmark/report-data.js';
import { allResults } from '../../benchmark/result.js';
import { describeEpisodes, describeSetting } from '../evaluation-table.js';
import { looksFor } from '../looks.js';
import { html } from '../markup.js';
import { note, page } from '../page.js';
import { actionsSection } from './actions.js';
import { costSections } from './costs.js';
import { episodeSection } from './episode.js';
import { learningSection } from './learning.js';

/** The page of `benchmark --report` and `train --report`. */
export function benchmarkPage(
  { evaluation, example, actions, learning }: ReportData,
  command?: string,
  title?: string,
): string {
  const { config, populationSize } = evaluation;
  const looks = looksFor(allResults(evaluation));
  return page({
    title: title ?? (learning ? `Training report: ${learning.curve.name}` : 'Benchmark report'),
    command,
    body: [
      html`<p>Setting: ${describeSetting(config, populationSize)}.<br>${describeEpisodes(evaluation)}.</p>\n`,
      costSections(evaluation, looks),
      learning && learningSection(learning, looks),
      populationSize && note(`The rest of this page shows one of the items: ${describeSetting(example.config)}.`),
      episodeSection(example, looks),
      actionsSection(actions, looks),
    ],
  });
}
