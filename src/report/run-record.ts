import type { Comparison } from '../experiment/compare.js';
import { SETTING_NAMES } from '../execution/options.js';
import { sourceOf } from '../experiment/source.js';
import type { Sweep } from '../experiment/sweep.js';
import { version } from '../input/package.js';
import { originOf } from '../model/origin.js';

/** run.json, a piece at a time: a model file with any sheet listed in it, and the settings that repeat the run. */
export function* runRecord(result: Comparison | Sweep): Generator<string> {
  const { study, asked, record } = sourceOf(result);
  const { servers, teams, slot, currency, start, defaults, buffers } = originOf(study.model).definition;
  // A model file never names code, so the user's own rules are only noted.
  const [builtIn, own] = [false, true].map((isOwn) =>
    study.rules.filter((rule) => Boolean(rule.own) === isOwn).map(({ name }) => name),
  );
  const settings = Object.fromEntries(SETTING_NAMES.map((name) => [name, asked[name]]));
  const fields = {
    version: 1,
    name: study.model.name,
    record: {
      program: 'backorder-sim',
      programVersion: version,
      command: result.command,
      ownRules: own.length > 0 ? own : undefined,
      used: result.command === 'sweep' ? undefined : result.settings,
      ...record,
    },
    run: { ...settings, rules: builtIn.length > 0 ? builtIn : undefined },
    servers,
    teams,
    slot,
    currency,
    start,
    visibility: study.model.visibility,
    defaults,
  };
  yield `${JSON.stringify(fields, null, 2).slice(0, -2)},\n  "buffers": [`;
  for (let from = 0; from < buffers.length; from += 1000) {
    yield (
      (from > 0 ? ',' : '') +
      buffers
        .slice(from, from + 1000)
        .map((buffer) => `\n    ${JSON.stringify(buffer)}`)
        .join(',')
    );
  }
  yield '\n  ]\n}\n';
}
