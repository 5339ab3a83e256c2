// What travels through Redis: a study, its jobs and their results. All of it is data, and is checked on arrival.
import { promisify } from 'node:util';
import { deflate, deflateSync, inflate, inflateSync } from 'node:zlib';
import * as z from 'zod/mini';
import { InputError } from '../../input/input-error.js';
import { printable } from '../../text/wording.js';
import { checkedModel } from '../../model/build.js';
import { LIMITS } from '../../model/limits.js';
import { originOf } from '../../model/origin.js';
import { RULE_NAMES } from '../../model/rule-names.js';
import { checkRules, chooseRules } from '../../rules/choice.js';
import { modelAt, outcomePlaces, type Job, type Study } from '../job.js';

/** Unpacked. Well above the largest model, and the result of the largest job. */
const MOST_BYTES = 2 ** 28;
const PACKING = { level: 1, chunkSize: 2 ** 18 };
const UNPACKING = { maxOutputLength: MOST_BYTES, chunkSize: 2 ** 18 };

// Only the names of built-in rules pass, so nothing in a study can make a worker load a file.
const studySchema = z.strictObject({ definition: z.unknown(), rules: z.array(z.enum(RULE_NAMES)) });

const whole = (least: number, most: number): z.ZodMiniNumber<number> => z.int().check(z.gte(least), z.lte(most));
const jobSchema = z.strictObject({
  warmup: whole(0, LIMITS.slots),
  horizon: whole(1, LIMITS.slots),
  seed: whole(0, Number.MAX_SAFE_INTEGER),
  estimator: z.enum(['sampled', 'conditional']),
  changes: z.record(z.string(), z.unknown()),
  points: whole(1, 10_000),
  byBuffer: z.boolean(),
  percentiles: z.optional(z.boolean()),
  rule: whole(0, RULE_NAMES.length),
  rules: z.optional(whole(1, RULE_NAMES.length)),
  first: whole(1, LIMITS.replications),
  count: whole(1, LIMITS.replications),
});

export function packStudy({ model, rules }: Study): Promise<Buffer> {
  const study = { definition: originOf(model).definition, rules: rules.map(({ name }) => name) };
  return promisify(deflate)(JSON.stringify(study), PACKING);
}

export async function unpackStudy(bytes: Uint8Array): Promise<Study> {
  const { definition, rules } = parsed('study', studySchema, JSON.parse(inflateSync(bytes, UNPACKING).toString()));
  return { model: checkedModel(definition), rules: await chooseRules(rules) };
}

export function checkedJob(data: unknown, { model, rules }: Study): Job {
  const job = parsed('job', jobSchema, data);
  const together = job.rules ?? 1;
  if (job.rule + together > rules.length) throw refusal('job', 'rule');
  if (job.warmup + job.horizon > LIMITS.slots) throw refusal('job', 'horizon');
  if (job.points > job.horizon) throw refusal('job', 'points');
  const point = modelAt(model, job.changes);
  if (together * job.count * outcomePlaces(job, point).size * Float64Array.BYTES_PER_ELEMENT > MOST_BYTES)
    throw refusal('job', 'count');
  checkRules(rules.slice(job.rule, job.rule + together), point);
  return job;
}

/** As bytes, not as JSON, which would lose NaN and the sign of zero. */
export function packResult(outcomes: Float64Array): Uint8Array {
  return deflateSync(outcomes, PACKING);
}

export async function unpackResult(bytes: Uint8Array): Promise<Float64Array> {
  // A copy, because a Buffer need not start on a multiple of 8 bytes.
  return new Float64Array(new Uint8Array(await promisify(inflate)(bytes, UNPACKING)).buffer);
}

function parsed<Data>(subject: string, schema: z.ZodMiniType<Data>, data: unknown): Data {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  throw refusal(subject, String(result.error.issues[0].path[0] ?? 'fields'));
}

function refusal(subject: string, field: string): InputError {
  const remedy = field === 'rules' ? ' A worker runs only the built-in rules.' : '';
  return new InputError(`The worker refused a ${subject} for its ${printable(field)}.${remedy}`);
}
