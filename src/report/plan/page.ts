// A plan's report.html: one static file, for a reader who was not there when it was made.
import type { Plan } from '../../advice/plan/result.js';
import { counted } from '../../text/wording.js';
import { html, named, offlinePage } from '../markup.js';
import { STYLE } from '../html/style.js';
import { actionsSection } from './actions-section.js';
import { adviceSection } from './advice-section.js';
import { picturesSection } from './pictures-section.js';
import { assumptionsSection, detailSection, warningsSection } from './small-print.js';
import { PLAN_STYLE } from './style.js';
import { viewOf } from './view.js';

export function planPage(plan: Plan): string {
  const view = viewOf(plan);
  const [{ name, buffers }, { first, last }] = [plan.replay.model, plan.log];
  const main = html`<main>
    <header>
      <p class="kind">A plan for clearing orders</p>
      <h1>${named(name)}</h1>
      <p>${counted(buffers.size, 'item')}, ordered from ${view.words.when(first)} to ${view.words.when(last)}</p>
    </header>
    ${[adviceSection(view), actionsSection(view), picturesSection(view), assumptionsSection(view)]}
    ${[warningsSection(view), detailSection(view)]}
  </main>`;
  return offlinePage(`${name}: a plan for clearing orders`, STYLE + PLAN_STYLE, main);
}
