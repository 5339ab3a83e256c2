// The one definition of the model file. It checks input, types the library, and is exported as the JSON Schema.
// Each error text completes the sentence "FIELD is VALUE, but …".
import * as z from 'zod/mini';
import { grouped, listed } from '../text/wording.js';
import { LIMITS } from './limits.js';
import { RULE_NAMES } from './rule-names.js';

function between(least: number, most: number, error: string): z.ZodMiniNumber<number> {
  return z.number({ error }).check(z.gte(least, { error }), z.lte(most, { error }));
}

function whole(least: number, most: number, error = `must be ${wholeRange(least, most)}.`): z.ZodMiniNumber<number> {
  return z.int({ error }).check(z.gte(least, { error }), z.lte(most, { error }));
}

function wholeRange(least: number, most: number): string {
  return `a whole number from ${least} to ${grouped(most)}`;
}

function field<Type extends z.ZodMiniType>(type: Type, description: string): z.ZodMiniOptional<Type> {
  return z.optional(type).check(z.describe(description));
}

function fields<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
  example: string,
): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape, { error: `must be a set of fields, such as ${example}.` });
}

const exactlyOne = z.meta({ minProperties: 1, maxProperties: 1 });
const cost = between(0, LIMITS.cost, 'must be a plain number from 0 to 1e15, such as 2.5.');
const chance = between(0, 1, 'must lie between 0 and 1.');
const nameError = `must be text of 1 to ${grouped(LIMITS.nameLength)} characters.`;
const name = z
  .string({ error: nameError })
  .check(z.regex(/\S/, { error: nameError }), z.maxLength(LIMITS.nameLength, { error: nameError }));

const curveError = `must be a list of 2 to ${grouped(LIMITS.curvePoints)} chances, such as [0, 0.5, 0.7].`;
const arrivals = fields(
  {
    probability: field(
      between(0, 1, 'must lie between 0 and 1. For several orders a slot, use rate.'),
      'The chance of one batch in a slot.',
    ),
    rate: field(
      between(0, LIMITS.rate, `must lie between 0 and ${grouped(LIMITS.rate)} batches a slot.`),
      'The mean of a Poisson number of batches per slot.',
    ),
    fillCurve: field(
      z
        .array(chance, { error: curveError })
        .check(z.minLength(2, { error: curveError }), z.maxLength(LIMITS.curvePoints, { error: curveError })),
      'The chance that the buffer is full at age 0, 1, 2, … It starts at 0 and never falls.',
    ),
    markov: field(
      fields({ afterQuiet: chance, afterOrder: chance }, '{ afterQuiet: 0.1, afterOrder: 0.6 }'),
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
          z.record(z.string(), between(0, LIMITS.cost, 'must be a weight from 0 to 1e15.'), {
            error: 'must give each size its weight, such as { 1: 5, 2: 3 }.',
          }),
          'Each batch size with its weight. The weights need not add up to 1.',
        ),
      },
      '{ mean: 3 }',
    ).check(exactlyOne),
  ],
  { error: batchError },
);

const capacityError = `must be ${wholeRange(1, LIMITS.capacity)}, or unlimited.`;
const traits = {
  holdingCost: field(cost, 'The cost of one unit waiting for one slot. Required, here or in defaults.'),
  capacity: field(
    z.union([whole(1, LIMITS.capacity, capacityError), z.literal('unlimited')], { error: capacityError }),
    'The most units that can wait. Required, here or in defaults.',
  ),
  lossCost: field(cost, 'The cost of one unit turned away. Default 0.'),
  arrivals: field(arrivals, 'When batches come. Required, here or in defaults.'),
  batch: field(batch, 'The units in a batch. Default 1.'),
  count: field(whole(1, LIMITS.buffers), 'Identical copies, named NAME-1, NAME-2, … Default 1.'),
  visitCost: field(cost, 'The cost of one visit. Default 0.'),
  initialBacklog: field(whole(0, LIMITS.capacity), 'The units waiting at the start. Default 0.'),
  revisitWithin: field(whole(1, LIMITS.slots), 'A promise: at most this many slots between visits.'),
};

const buffer = fields({ name, ...traits }, '{ name: pads, holdingCost: 2, capacity: 20, arrivals: { rate: 1 } }');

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
        .check(z.minLength(1, { error: rulesError })),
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

const serversError = `must be ${wholeRange(0, LIMITS.servers)}, or a list of 1 to ${grouped(LIMITS.shifts)} of them, such as [3, 3, 0].`;
const buffersError = 'must be a list of one buffer or more, or the path of a sheet.';
export const modelSchema = fields(
  {
    $schema: field(z.string({ error: 'must be a path or an address.' }), 'Where an editor finds this schema.'),
    version: field(
      z.literal(1, { error: 'must be 1. A file of a later version needs a later backorder-sim.' }),
      'The version of the file format.',
    ),
    name: field(name, "The model's name in reports. Default: the file's name."),
    servers: z
      .union(
        [
          whole(0, LIMITS.servers, serversError),
          z
            .array(whole(0, LIMITS.servers))
            .check(z.minLength(1, { error: serversError }), z.maxLength(LIMITS.shifts, { error: serversError })),
        ],
        { error: serversError },
      )
      .check(z.describe('The buffers that can be visited in a slot, or a repeating pattern of shifts.')),
    visibility: field(
      z.enum(['on-visit', 'always'], { error: 'must be on-visit or always.' }),
      'When the dispatcher sees what a buffer holds. Default on-visit.',
    ),
    defaults: field(
      fields(traits, '{ lossCost: 5 }'),
      'For every buffer that does not say otherwise, where the field has a meaning.',
    ),
    buffers: z
      .union([z.array(buffer).check(z.minLength(1, { error: buffersError })), z.string().check(z.minLength(1))], {
        error: buffersError,
      })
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
export type BufferDefinition = z.input<typeof buffer>;

/** The `run` section of a model file. */
export type RunDefinition = z.input<typeof runSchema>;

/** A model as plain data: what a model file holds, with its buffers listed. */
export type ModelDefinition = Omit<z.input<typeof modelSchema>, 'buffers'> & { buffers: BufferDefinition[] };

/** The JSON Schema of the model file, for editors. */
export function modelJsonSchema(): object {
  return { title: 'backorder-sim model', ...z.toJSONSchema(modelSchema, { io: 'input', target: 'draft-7' }) };
}
