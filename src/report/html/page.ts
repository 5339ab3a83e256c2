// report.html: one static file, the same to the byte for the same result.
import type { Comparison } from '../../experiment/compare.js';
import type { Sweep } from '../../experiment/sweep.js';
import { sourceOf } from '../../experiment/source.js';
import { isWarning } from '../../text/warning.js';
import { withoutFolders } from '../without-folders.js';
import { describeModel } from '../../experiment/verdicts/wording.js';
import { counted, printable } from '../../text/wording.js';
import { breakdownSection } from './breakdown.js';
import { costsSection } from './costs.js';
import { differencesSection } from './differences.js';
import { indexSection } from './index-curves.js';
import { describeRun, inputsSection } from './inputs.js';
import { lineupOf } from './lineup.js';
import { html, named, offlinePage, type Content, type Markup } from '../markup.js';
import { networkSection } from './network.js';
import { teamsSection } from './teams.js';
import { waitsSection } from './waits.js';
import { STYLE } from './style.js';
import { sweepSections } from './sweep-sections.js';
import { timelineSection } from './timeline.js';
import { visitsSection } from './visits.js';

/** Past this many letters, the verdict's first sentence is too long for a headline. */
const LONGEST_HEADLINE = 160;

export async function reportPage(result: Comparison | Sweep): Promise<string> {
  const body = result.command === 'sweep' ? sweepSections(result) : await comparisonSections(result);
  const main = html`<main>${header(result)}${verdictSection(result)}${body}${inputsSection(result)}</main>`;
  return offlinePage(`${result.model.name}: ${kindOf(result)}`, STYLE, main);
}

async function comparisonSections(comparison: Comparison): Promise<Content> {
  const lineup = lineupOf(comparison);
  return [
    costsSection(comparison.model, lineup),
    differencesSection(comparison, lineup),
    waitsSection(comparison, lineup),
    networkSection(comparison, lineup),
    teamsSection(comparison, lineup),
    breakdownSection(comparison.model, lineup),
    timelineSection(comparison, lineup),
    indexSection(comparison, lineup),
    await visitsSection(comparison, lineup),
  ];
}

function kindOf(result: Comparison | Sweep): string {
  if (result.command === 'sweep') return `What-if sweep of ${counted(result.settings.length, 'point')}`;
  if (result.command === 'replay') return 'Replay of recorded orders';
  return result.summary.length > 1
    ? `Comparison of ${result.summary.length} dispatch rules`
    : 'Run of one dispatch rule';
}

function header(result: Comparison | Sweep): Markup {
  const { model } = result;
  const described = describeModel(model, result.command === 'sweep' ? Object.keys(result.vary) : []);
  const facts = described.slice(`${printable(model.name)}: `.length);
  return html`<header>
    <p class="kind">${kindOf(result)}</p>
    <h1>${named(model.name)}</h1>
    <p>${facts}. ${describeRun(result)}.</p>
  </header>`;
}

function verdictSection(result: Comparison | Sweep): Markup {
  const { verdict, model } = result;
  const all = result.notices.map((notice) => withoutFolders(notice, sourceOf(result)));
  const notices = [...all.filter(isWarning), ...all.filter((notice) => !isWarning(notice))];
  // A tie is the headline, and its figures follow.
  const [lead, ...rest] = [...verdict[0].split(/(?<=told apart\.) /), ...verdict.slice(1)];
  // A figure stays on one line with its margin.
  const kept = (sentence: string): string => sentence.replaceAll(' ± ', '\u00a0±\u00a0');
  const list = (sentences: readonly string[]): Content =>
    sentences.length > 0 &&
    html`<ul>
      ${sentences.map((sentence) => html`<li>${kept(sentence)}</li>`)}
    </ul>`;
  return html`<section id="verdict" aria-label="Verdict">
    <p class="${lead.length > LONGEST_HEADLINE ? 'lead long' : 'lead'}">${kept(lead)}</p>
    ${list(rest)}
    ${
      notices.length > 0 &&
      html`<aside>
        <h3>Keep in mind</h3>
        ${list(notices)}
      </aside>`
    }
    <p class="terms">
      A <b>buffer</b> holds the waiting orders for one item. In each <b>slot</b> of time, each <b>server</b> can visit
      one buffer and clear it, and a <b>rule</b> picks which. ${model.slot && `Here a slot is: ${model.slot}.`} Costs
      are in ${model.currency ?? 'the model’s own currency'}.
    </p>
  </section>`;
}
