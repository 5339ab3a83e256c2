// What a plan's page adds to a report's style.
import { HAIRLINE, INK, MUTED, type Pen } from '../charts/palette.js';

export const ADVICE_PEN: Pen = { colour: '#0072b2' };
export const TODAY_PEN: Pen = { colour: '#8a94a3' };

export const PLAN_STYLE = `
a { color: ${ADVICE_PEN.colour}; }
code { font: 13px/1.7 ui-monospace, Menlo, Consolas, monospace; }
summary { padding: 8px 0; color: ${ADVICE_PEN.colour}; font-size: 15px; cursor: pointer; }
#detail summary { color: ${INK}; font-size: 18px; font-weight: 700; }
#detail p, #detail ul, #waits p, #timetable p { color: ${MUTED}; font-size: 15px; }
.aside, #detail .aside { margin: 10px 0 0; color: ${MUTED}; font-size: 14px; }
.code { color: ${MUTED}; font-size: 13px; }

#advice { margin-top: 20px; padding-top: 24px; border-top: 2px solid ${INK}; }
#advice .lead { color: ${INK}; font-size: 25px; font-weight: 700; line-height: 1.3; text-wrap: pretty; }
#advice .result { color: ${INK}; font-size: 18px; }
#advice ul { font-size: 15px; }
.tiles { display: grid; grid-auto-flow: column; grid-auto-columns: minmax(0, 1fr); gap: 12px; margin: 22px 0; }
.tiles p { display: flex; flex-direction: column; margin: 0; padding: 14px 16px; border: 1px solid #d5e5f0; border-radius: 8px; background: #f2f8fc; }
.tiles b { color: ${ADVICE_PEN.colour}; font-size: 30px; line-height: 1.3; }
.tiles span { color: ${MUTED}; font-size: 14px; line-height: 1.35; }

.checklist { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0 24px; padding: 0; list-style: none; }
.checklist li { position: relative; margin: 0; padding: 7px 0 7px 26px; border-bottom: 1px solid ${HAIRLINE}; font-size: 15px; }
.checklist li::before { position: absolute; top: 11px; left: 0; width: 12px; height: 12px; border: 1.5px solid ${MUTED}; border-radius: 3px; content: ''; }
#frequencies table { margin-top: 4px; table-layout: fixed; }
#frequencies th:first-child { width: 38%; }
#frequencies th:nth-child(2) { width: 20%; }
#frequencies td { white-space: normal; }
.week { gap: 0; }
.week dt, .week dd { padding: 7px 0; border-bottom: 1px solid ${HAIRLINE}; }
.week dt { padding-right: 24px; }
.week dd { display: grid; grid-template-columns: repeat(auto-fill, minmax(200px, 1fr)); gap: 0 12px; }

.pair { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0 28px; }
.pair figure { margin: 12px 0 0; }
.pair figcaption { font-size: 15px; font-weight: 400; }
#waits figure { margin-top: 0; }
#waits { break-inside: avoid; }

.assumptions { padding: 0; font-size: 15px; list-style: none; }
.assumptions li { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 2px 24px; margin: 0; padding: 10px 0; border-top: 1px solid ${HAIRLINE}; }
.assumptions code { min-width: 120px; color: ${MUTED}; text-align: right; }
.assumptions span { display: block; margin-top: 2px; font-size: 14px; }
.holds { color: #17663f; }
.changes { color: #a04a00; font-weight: 700; }
.holds::before, .changes::before { display: inline-block; width: 20px; }
.holds::before { content: '✓'; }
.changes::before { content: '→'; }
#warnings aside { margin-top: 12px; }

@media screen and (max-width: 719px) {
  #advice .lead { font-size: 21px; }
  #advice .result { font-size: 16px; }
  .tiles { grid-auto-flow: row; gap: 8px; }
  .tiles p { display: grid; grid-template-columns: minmax(0, 1fr) auto; align-items: center; gap: 0 12px; padding: 10px 14px; }
  .tiles b { grid-area: 1 / 2 / 3; font-size: 24px; }
  .tiles span:first-child { color: ${INK}; font-weight: 700; }
  .checklist, .pair, .assumptions li { grid-template-columns: minmax(0, 1fr); }
  .assumptions code { text-align: left; }
}

@media print {
  #advice .lead { font-size: 21px; }
  #advice .result { font-size: 15px; }
  #advice ul, .assumptions, .checklist li { font-size: 13px; }
  /* Paper cannot be unfolded, and these two lists are what gets pinned up. */
  :is(#next, #timetable) details::details-content { content-visibility: visible; }
  @supports selector(::details-content) { :is(#next, #timetable) summary { display: none; } }
  .checklist li { padding-block: 4px; }
  .checklist li::before { top: 7px; }
  .week { break-inside: auto; }
  .week dd { break-inside: avoid; }
  #detail:not(:has([open])) { display: none; }
}
`;
