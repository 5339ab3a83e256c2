import type { SheetForm } from '../../input/fields.js';

/** Where each column of a sheet of buffers goes in a model file's entry. */
export const PATHS = {
  holdingCost: ['holdingCost'],
  capacity: ['capacity'],
  lossCost: ['lossCost'],
  probability: ['arrivals', 'probability'],
  rate: ['arrivals', 'rate'],
  fillCurve: ['arrivals', 'fillCurve'],
  afterQuiet: ['arrivals', 'markov', 'afterQuiet'],
  afterOrder: ['arrivals', 'markov', 'afterOrder'],
  batch: ['batch'],
  batchMean: ['batch', 'mean'],
  batchSizes: ['batch', 'sizes'],
  count: ['count'],
  visitCost: ['visitCost'],
  initialBacklog: ['initialBacklog'],
  revisitWithin: ['revisitWithin'],
  clearLimit: ['clearLimit'],
  dueWithin: ['dueWithin'],
  lateCost: ['lateCost'],
  patience: ['patience'],
  changeover: ['changeover'],
  changeoverCost: ['changeoverCost'],
  sendTo: ['sendTo'],
  description: ['description'],
} as const;

export type Field = keyof typeof PATHS;

export const CHANCES: readonly Field[] = ['probability', 'afterQuiet', 'afterOrder'];

// A unit may follow a name without brackets, as in "Holding cost per unit and slot".
const UNIT = '(in)?(eur|usd|gbp|chf|percent|pct)?((per|and|in)?(unit|slot|day|period|visit)s?)*';
const ARRIVALS = '(arrivals?|orders?|demand)?';
const spelt = (pattern: string): RegExp => new RegExp(`^(${pattern})${UNIT}$`);

export const BUFFER_SHEET: SheetForm<Field> = {
  spellings: {
    holdingCost: spelt('(unit)?holding(costs?)?'),
    capacity: spelt('(buffer|max)?capacity|cap'),
    lossCost: spelt('(loss|lostsales?)costs?'),
    probability: spelt(`${ARRIVALS}(probability|prob|chance)`),
    rate: spelt(`${ARRIVALS}rate`),
    fillCurve: spelt(`${ARRIVALS}fillcurve`),
    afterQuiet: spelt(`${ARRIVALS}(markov)?afterquiet`),
    afterOrder: spelt(`${ARRIVALS}(markov)?afterorder`),
    batch: spelt('batch(size)?'),
    batchMean: spelt('batch(size)?mean|(mean|average|avg)batch(size)?'),
    batchSizes: spelt('batchsizes|sizes'),
    count: spelt('count|copies'),
    visitCost: spelt('(visit|setup)costs?'),
    initialBacklog: spelt('(initial|starting)backlog'),
    revisitWithin: spelt('revisit(within)?'),
    // Only by their own names: a sheet's "Setup time" or "Lead time" may well be in other units, and is left out.
    clearLimit: spelt('clearlimit'),
    dueWithin: spelt('duewithin'),
    lateCost: spelt('latecosts?'),
    patience: spelt('patience'),
    changeover: spelt('changeover'),
    changeoverCost: spelt('changeovercosts?'),
    sendTo: /^sendto$/,
    description: /^description$/,
  },
  texts: ['fillCurve', 'batchSizes', 'sendTo', 'description'],
  // Version 1.0 left these columns out, and its sheets must still load.
  optional: [
    'clearLimit',
    'dueWithin',
    'lateCost',
    'patience',
    'changeover',
    'changeoverCost',
    'sendTo',
    'description',
  ],
  remedy:
    'A sheet of buffers has columns such as name, holdingCost, capacity and probability. ' +
    'For an order log, use backorder fit or backorder replay.',
};
