// Playing a client's policy in another setting than the one that gave its observations and actions their meaning.
import type { SettingPicker } from '../env/setting-picker.js';
import { labelsOf } from '../env/shape.js';
import { InputError, show } from '../errors.js';
import { type Config, longestLeadTime } from '../problems/inventory/config.js';
import { validate } from '../validate.js';
import { type EnvRequest, gatherFields, requestSchema, settingsFor } from './request.js';
import { Translator } from './translator.js';

const differs = (field: string): InputError =>
  new InputError(`\`trainedOn\` has another \`${field}\`, so its observations differ. Keep it the same.`);

/** Inventory's rows fill a short pipeline up with zeros, and under backorders its features hold none. */
function assertRowsFit(trained: readonly Config[], played: readonly Config[], { observation }: EnvRequest): void {
  if (trained[0].lostSales !== played[0].lostSales) throw differs('lostSales');
  const [held, needed] = [longestLeadTime(trained), longestLeadTime(played)];
  if (needed <= held || (observation === 'features' && !trained[0].lostSales)) return;
  throw new InputError(
    `The observations of \`trainedOn\` hold ${held} orders under way, not ${needed}. Lower \`leadTime\`.`,
  );
}

function assertSameShape(trained: SettingPicker, played: SettingPicker, { action }: EnvRequest): void {
  const [was, is] = [trained, played].map(({ problem, base, engine: { shape } }) =>
    JSON.stringify([
      labelsOf([...shape.seen, ...shape.action]),
      shape.demands,
      action === 'menu' && problem.limits(base),
    ]),
  );
  if (was !== is)
    throw new InputError(
      'In `trainedOn` the state, the action or the menu has another size. Keep the fields that fix those the same.',
    );
}

export function translatorAsTrained(options: Record<string, unknown>, played: SettingPicker): Translator {
  const request = validate(requestSchema, gatherFields(options, Object.keys(requestSchema.shape)), '`trainedOn`');
  const trained = settingsFor(request);
  const [was, is] = [trained.problem.name, played.problem.name];
  if (was !== is) throw new InputError(`\`trainedOn\` plays ${show(was)}, not ${show(is)}. Keep \`problem\` the same.`);
  if (trained.base.episodeEnd !== played.base.episodeEnd) throw differs('episodeEnd');
  if (trained.engine.shape.seasonLength !== played.engine.shape.seasonLength) throw differs('demand.season');
  if (played.base.problem) assertSameShape(trained, played, request);
  else assertRowsFit(trained.extremes as Config[], played.extremes as Config[], request);
  return new Translator(request, trained);
}
