// The one definition of the model file. It checks input, types the library, and is exported as the JSON Schema.
// Each error text completes the sentence "FIELD is VALUE, but …".
import * as z from 'zod/mini';
import { grouped, listed } from '../text/wording.js';
import { LIMITS } from './limits.js';
import { RULE_NAMES } from './rule-names.js';
import { SCHEMA_TIES } from './checks/schema-ties.js';
import {
  asTyped,
  between,
  chance,
  cost,
  exactlyOne,
  field,
  fields,
  name,
  nameError,
  ownName,
  pattern,
  whole,
  wholeRange,
} from './checks/schema-parts.js';

const probabilityError = 'must lie between 0 and 1. For several orders a slot, use rate.';
const rateError = `must lie between 0 and ${grouped(LIMITS.rate)} batches a slot.`;
const curveError = `must be a list of 2 to ${grouped(LIMITS.curvePoints)} chances, such as [0, 0.5, 0.7].`;
const arrivals = fields(
  {
    probability: field(
      pattern(between(0, 1, probabilityError), probabilityError),
      'The chance of one batch in a slot. It may be a list that repeats, or by weekday.',
    ),
    rate: field(
      pattern(between(0, LIMITS.rate, rateError), rateError),
      'The mean of a Poisson number of batches per slot. It may be a list that repeats, or by weekday.',
    ),
    fillCurve: field(
      z
        .array(chance, { error: curveError })
        .check(
          z.minLength(2, { error: curveError }),
          z.maxLength(LIMITS.curvePoints, { error: curveError }),
          z.meta({ allOf: [{ items: [{ const: 0 }] }] }),
        ),
      'The chance that the buffer is full at age 0, 1, 2, … It starts at 0 and never falls.',
    ),
    markov: field(
      fields({ afterQuiet: chance, afterOrder: chance }, '{ afterQuiet: 0.1, afterOrder: 0.6 }').check(
        z.meta({ not: { const: { afterQuiet: 0, afterOrder: 1 } } }),
      ),
      'The chance of a batch after a slot without one, and after a slot with one.',
    ),
  },
  '{ probability: 0.2 }',
).check(exactlyOne);

const batchError = `must be ${wholeRange(1, LIMITS.batch)}, or { mean: 3 }, or { sizes: { 1: 5, 2: 3 } }.`;
const batch = z.union(
  [
    whole(1, LIMITS.batch, batchError),
    fields(
      {
        mean: field(
          between(1, LIMITS.batch, `must lie between 1 and ${grouped(LIMITS.batch)}: a batch has at least one unit.`),
          'The mean of a geometric batch size, from 1.',
        ),
        sizes: field(
          z
            .record(z.string(), between(0, LIMITS.cost, 'must be a weight from 0 to 1e15.'), {
              error: 'must give each size its weight, such as { 1: 5, 2: 3 }.',
            })
            .check(
              z.meta({
                propertyNames: { pattern: '^([1-9][0-9]{0,8}|1000000000)$' },
                not: { additionalProperties: { const: 0 } },
              }),
            ),
          'Each batch size with its weight. The weights need not add up to 1.',
        ),
      },
      '{ mean: 3 }',
    ).check(exactlyOne),
  ],
  { error: batchError },
);

const capacityError = `must be ${wholeRange(1, LIMITS.capacity)}, or unlimited.`;
const limitError = `must be ${wholeRange(1, LIMITS.capacity)}, or unlimited.`;
const sendToError = "must be a buffer's name, or shares such as { pack: 0.9, rework: 0.05 }.";
const traits = {
  holdingCost: field(cost, 'The cost of one unit waiting for one slot. Required, here or in defaults.'),
  capacity: field(
    z.union([whole(1, LIMITS.capacity, capacityError), z.literal('unlimited')], { error: capacityError }),
    'The most units that can wait. Required, here or in defaults.',
  ),
  lossCost: field(cost, 'The cost of one unit that is turned away or gives up. Default 0.'),
  arrivals: field(arrivals, 'When batches come. Required, here or in defaults, unless units are sent here.'),
  batch: field(batch, 'The units in a batch. Default 1.'),
  count: field(whole(1, LIMITS.buffers), 'Identical copies, named NAME-1, NAME-2, … Default 1.'),
  visitCost: field(cost, 'The cost of one visit. Default 0.'),
  initialBacklog: field(whole(0, LIMITS.capacity), 'The units waiting at the start. Default 0.'),
  revisitWithin: field(whole(1, LIMITS.slots), 'The longest gap between visits, in slots.'),
  clearLimit: field(
    z.union([whole(1, LIMITS.capacity, limitError), z.literal('unlimited')], { error: limitError }),
    'The most units that one visit clears. Default unlimited.',
  ),
  dueWithin: field(whole(1, LIMITS.slots), 'The longest total wait that is on time, in slots.'),
  lateCost: field(cost, 'The cost of one unit for one slot past dueWithin. Default 0.'),
  patience: field(whole(1, LIMITS.slots), 'The wait here at which a customer gives up, at lossCost.'),
  changeover: field(whole(0, LIMITS.changeover), 'The slots that a server needs to set up here. Default 0.'),
  changeoverCost: field(cost, 'The cost of each change-over. Default 0.'),
  sendTo: field(
    z.union([name, z.record(z.string(), chance)], { error: sendToError }),
    'The buffer that cleared units go to next, or several with their shares. The rest leave.',
  ),
  description: field(
    z.string({ error: nameError }).check(z.maxLength(LIMITS.nameLength, { error: nameError }), asTyped),
    'Shown beside the name.',
  ),
};

export const bufferSchema = fields(
  { name: ownName, ...traits },
  '{ name: pads, holdingCost: 2, capacity: 20, arrivals: { rate: 1 } }',
);

const warmupError = `must be ${wholeRange(0, LIMITS.slots)}, or auto.`;
const rulesError = 'must be a list of one rule or more, such as [whittle, myopic].';
export const runSchema = fields(
  {
    horizon: field(whole(1, LIMITS.slots), 'The measured slots, after the warm-up. Default 10000.'),
    warmup: field(
      z.union([whole(0, LIMITS.slots, warmupError), z.literal('auto')], { error: warmupError }),
      'The slots run before measuring, or auto to find them from the data. Default: a tenth of the horizon.',
    ),
    replications: field(whole(1, LIMITS.replications), 'Independent repeats of the run. Default 20.'),
    seed: field(whole(0, Number.MAX_SAFE_INTEGER), 'Fixes every random number. Default 1.'),
    rules: field(
      z
        .array(z.enum(RULE_NAMES, { error: `must be one of ${listed(RULE_NAMES, { last: 'or' })}.` }), {
          error: rulesError,
        })
        .check(z.minLength(1, { error: rulesError }), z.meta({ uniqueItems: true })),
      'The rules to compare. The run command uses the first.',
    ),
    estimator: field(
      z.enum(['sampled', 'conditional'], { error: 'must be sampled or conditional.' }),
      'Charge the cost that occurred (sampled, the default), or its expectation given the ages (conditional).',
    ),
    precision: field(
      between(1e-9, 0.5, 'must be a fraction from 1e-9 to 0.5, such as 0.001 for 0.1%.'),
      'Keep going until each half-width is at most this fraction of the cost.',
    ),
  },
  '{ horizon: 10000, replications: 20 }',
);

const serversError = `must be ${wholeRange(0, LIMITS.servers)}, or a list of 1 to ${grouped(LIMITS.shifts)} of them, such as [3, 3, 0], or by weekday, such as { mon-fri: 3, sat: 1 }.`;
const servers = pattern(whole(0, LIMITS.servers, serversError), serversError);
const servesError = 'must be a list of one buffer or more, by name, such as [pick, pack].';
const team = fields(
  {
    name: ownName,
    servers: servers.check(z.describe("The team's servers: a number, a repeating list, or by weekday.")),
    serves: field(
      z.array(name, { error: servesError }).check(z.minLength(1, { error: servesError })),
      'The buffers that it may serve. Default: all.',
    ),
  },
  '{ name: packers, servers: 2, serves: [pack] }',
);
const teamsError = `must be a list of 1 to ${LIMITS.teams} teams, each with a name and servers.`;
const dateError = 'must be a date as year-month-day, such as 2026-03-02.';
const buffersError = 'must be a list of one buffer or more, or the path of a sheet.';
export const modelSchema = fields(
  {
    $schema: field(z.string({ error: 'must be a path or an address.' }), 'Where an editor finds this schema.'),
    version: field(
      z.literal(1, { error: 'must be 1. A file of a later version needs a later backorder-sim.' }),
      'The version of the file format.',
    ),
    name: field(ownName, "The model's name in reports. Default: the file's name."),
    servers: field(
      servers,
      'The buffers that can be visited in a slot: a number, a repeating list, or by weekday. Required, unless there are teams.',
    ),
    teams: field(
      z
        .array(team, { error: teamsError })
        .check(z.minLength(1, { error: teamsError }), z.maxLength(LIMITS.teams, { error: teamsError })),
      'In place of servers: groups, each with its own shifts and the buffers that it may serve.',
    ),
    slot: field(name, 'What a slot is, such as day or hour. A label for reports.'),
    currency: field(name, 'The currency of the costs, such as EUR. A label for reports.'),
    start: field(
      z.string({ error: dateError }).check(z.regex(/^\d{4}-\d\d-\d\d$/, { error: dateError })),
      'The date of slot 1, which fixes its weekday. Default: a Monday.',
    ),
    visibility: field(
      z.enum(['on-visit', 'always'], { error: 'must be on-visit or always.' }),
      'When the dispatcher sees what a buffer holds. Default on-visit.',
    ),
    defaults: field(
      fields(traits, '{ lossCost: 5 }'),
      'For every buffer that does not say otherwise, where the field has a meaning.',
    ),
    buffers: z
      .union(
        [
          z.array(bufferSchema).check(z.minLength(1, { error: buffersError }), z.meta({ maxItems: LIMITS.buffers })),
          z.string().check(z.minLength(1)),
        ],
        {
          error: buffersError,
        },
      )
      .check(z.describe('The buffers, or the path of a sheet of them, relative to this file.')),
    run: field(runSchema, 'How to simulate the model. Flags override these.'),
    record: field(
      z.looseObject({}, { error: 'must be a set of fields. It is written by the program: remove it.' }),
      'Written into run.json by the program: what produced the file.',
    ),
  },
  '{ servers: 2, buffers: [ … ] }',
);

/** One entry of `buffers`, as it stands in a model file. */
export type BufferDefinition = z.input<typeof bufferSchema>;

/** The `run` section of a model file. */
export type RunDefinition = z.input<typeof runSchema>;

/** A model as plain data: what a model file holds, with its buffers listed. */
export type ModelDefinition = Omit<z.input<typeof modelSchema>, 'buffers'> & { buffers: BufferDefinition[] };

/** The JSON Schema of the model file, for editors. */
export function modelJsonSchema(): object {
  const fieldsAlone = z.toJSONSchema(modelSchema, { io: 'input', target: 'draft-7' });
  return { title: 'backorder-sim model', ...fieldsAlone, allOf: SCHEMA_TIES };
}
