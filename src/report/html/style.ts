import { FULL_WIDTH } from '../charts/draw.js';
import { CHART_FONT } from '../charts/lettering.js';
import { HAIRLINE, INK, MUTED } from '../charts/palette.js';

export const STYLE = `
* { box-sizing: border-box; }
html { color-scheme: only light; text-size-adjust: 100%; -webkit-text-size-adjust: 100%; }
body { margin: 0; background: #fff; color: ${INK}; font: 16px/1.5 ${CHART_FONT}; overflow-wrap: anywhere; }
main { max-width: ${FULL_WIDTH.wide + 40}px; margin: 0 auto; padding: 56px 20px 72px; }
h1 { margin: 4px 0 8px; font-size: 34px; line-height: 1.25; letter-spacing: -0.01em; }
h2 { margin: 0 0 8px; font-size: 22px; line-height: 1.3; }
h3, figcaption { margin: 0 0 6px; font-size: 16px; font-weight: 700; }
h3 { margin-top: 28px; }
h2, h3, h2 + p { break-after: avoid; }
p { margin: 0 0 12px; }
ul { margin: 0; padding-left: 20px; }
li + li { margin-top: 6px; }
small { display: block; color: ${MUTED}; font-size: 13px; font-weight: 400; line-height: 1.35; }
mark { padding: 1px 6px; border: 1px solid ${INK}; border-radius: 4px; background: none; color: inherit; font-size: 12px; white-space: nowrap; }
section { margin-top: 44px; padding-top: 28px; border-top: 1px solid ${HAIRLINE}; }
section > p, header p { color: ${MUTED}; font-size: 15px; }
header p { margin: 0; }
.kind { font-size: 13px; font-weight: 700; letter-spacing: 0.06em; text-transform: uppercase; }

#verdict { margin-top: 24px; padding-top: 24px; border-top: 2px solid ${INK}; }
#verdict .lead { margin-bottom: 16px; color: ${INK}; font-size: 24px; font-weight: 700; line-height: 1.35; text-wrap: pretty; }
#verdict .lead.long { font-size: 18px; }
#verdict .terms { margin: 20px 0 0; font-size: 14px; }
aside { margin-top: 20px; padding: 14px 18px; border: 1px solid #e5d9b6; border-radius: 6px; background: #fdfaf0; font-size: 15px; }
aside h3 { margin-top: 0; font-size: 15px; }

figure { margin: 24px 0 20px; }
figure, p, tr, li, aside, dl, #index { break-inside: avoid; }
[role='img'] svg { display: block; width: 100%; height: auto; }
[role='img'] text { white-space: pre; }
.narrow { display: none; }
.key { flex: none; margin-right: 7px; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 18px; margin-bottom: 8px; padding: 0; font-size: 14px; break-after: avoid; }
.legend li { display: flex; align-items: baseline; margin: 0; }
.panels { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 20px 24px; margin-top: 16px; }
.panels figure { display: flex; flex-direction: column; justify-content: space-between; margin: 0; }
.panels figcaption { font-size: 14px; }
.panels small { color: inherit; }

table { width: 100%; margin-top: 16px; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
tr { border-bottom: 1px solid ${HAIRLINE}; }
th, td { padding: 7px 0 7px 14px; text-align: right; vertical-align: baseline; }
td { white-space: nowrap; }
th:first-child { width: 38%; padding-left: 0; text-align: left; }
tbody th { font-weight: 400; }
tbody th:has(small) bdi { font-weight: 700; }
thead tr { border-color: ${MUTED}; }
thead th { color: ${MUTED}; font-size: 13px; font-weight: 400; line-height: 1.25; vertical-align: bottom; overflow-wrap: normal; }
dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 4px 24px; margin: 16px 0 20px; font-size: 15px; }
dt { color: ${MUTED}; }
dd { margin: 0; }

@media screen and (max-width: 719px) {
  main { max-width: 500px; padding-top: 28px; }
  h1 { font-size: 27px; }
  h2, #verdict .lead { font-size: 20px; }
  .wide { display: none; }
  .narrow { display: block; }
  .panels { grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 20px 16px; }
  table, thead, tbody { display: block; font-size: 13px; }
  tr { display: flex; flex-wrap: wrap; gap: 2px 6px; padding: 7px 0; }
  thead tr { align-items: flex-end; }
  thead th { font-size: 12px; }
  th, td { flex: 1 1 0; padding: 0; white-space: normal; }
  td { overflow-wrap: normal; }
  th:first-child { flex: 0 0 100%; font-size: 14px; }
  thead th:first-child { font-size: 12px; }
  tr > :nth-child(2) { flex-grow: 1.8; text-align: left; }
  #inputs tr > :nth-child(2) { flex-grow: 1; }
  #points tr > :nth-child(3) { flex-grow: 1.8; }
}

@page { margin: 16mm; }
@media print {
  body { font-size: 14px; }
  main { max-width: none; padding: 0; }
  section { margin-top: 24px; padding-top: 16px; }
  section > p, header p, aside, dl { font-size: 13px; }
  table { font-size: 12px; }
  th, td { padding-block: 4px; }
  small, thead th { font-size: 11px; }
}
`;
