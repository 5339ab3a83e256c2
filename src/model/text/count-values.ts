// The parser holds some 200 bytes for each value, and cannot be stopped. So a long text is counted first.

const SKIPPED = String.raw`(?<![^\s,:[{])(?:"(?:[^"\\\n]|\\.){0,6000}"|'[^'\n]{0,2000}')|(?<!\S)#.*`;
const CLOSES = String.raw`\s{0,200}[\]}]`;
const MARK = new RegExp(
  String.raw`${SKIPPED}|[[{]${CLOSES}|,(?!${CLOSES})|[[\]{}]|(?:(?<!\S)(?:-|---|\?)|:)(?!\S)`,
  'g',
);

/**
 * The values in YAML or JSON text, by the marks that introduce them, up to just past `most`. It is exact for JSON and
 * for YAML as programs write it. An alias counts as one.
 */
export function countValues(text: string, most: number): number {
  let [values, depth] = [1, 0];
  for (const [mark] of text.matchAll(MARK)) {
    if (mark === '[' || mark === '{') [values, depth] = [values + 1, depth + 1];
    else if (mark === ']' || mark === '}') depth = Math.max(0, depth - 1);
    else if (depth > 0 ? mark === ',' : /^[-?:]/.test(mark)) values++;
    if (values > most) break;
  }
  return values;
}
