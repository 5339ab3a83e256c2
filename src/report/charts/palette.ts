/** How a series is drawn. */
export interface Pen {
  readonly colour: string;
  /** As SVG's stroke-dasharray. */
  readonly dash?: string;
}

export const INK = '#1c2430';
export const MUTED = '#566070';
export const HAIRLINE = '#dfe3e8';
/** For what is not a rule. */
export const SLATE = '#4a5568';
export const BOUND_PEN: Pen = { colour: INK, dash: '4 3' };

/** Okabe and Ito's six, then six that stay apart from those, and from each other, with any of the three colour blindnesses. */
const COLOURS = [
  ...['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'],
  ...['#772277', '#99bb66', '#662200', '#225544', '#ddaaaa', '#aa5533'],
];
/** These keep their colours from one report to the next. */
const REGULARS = ['whittle', 'myopic', 'round-robin', 'random', 'likeliest-full'];
/** Colour alone cannot tell many lines apart, so each further four get a dash of their own. */
const DASHES = [undefined, '9 3', '2 3', '9 3 2 3', '14 5'];

/** Each rule's pen, for every chart of a page. */
export function pensFor(rules: readonly string[]): ReadonlyMap<string, Pen> {
  const free = COLOURS.filter((_, at) => !rules.includes(REGULARS[at]));
  let taken = 0;
  return new Map(
    rules.map((rule, at) => {
      const colour = COLOURS[REGULARS.indexOf(rule)] ?? free[taken++ % free.length];
      return [rule, { colour, dash: DASHES[Math.floor(at / 4) % DASHES.length] }];
    }),
  );
}
