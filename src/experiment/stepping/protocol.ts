// Stepping as lines of JSON: one reply for each request. docs/policies.md is its specification.
import { InputError } from '../../input/input-error.js';
import { isFields, shown, type Fields } from '../../model/flaw.js';
import type { Model } from '../../model/records.js';
import type { PolicyView } from '../../rules/own/view.js';
import { listed, nearest, quote } from '../../text/wording.js';
import { startRun, type StartOptions, type SteppedRun } from './start-run.js';

const REQUESTS = ['step', 'rank', 'reset', 'observe'];
const EXAMPLE = 'Send one object a line, such as {"step": ["NAME"]} or {"reset": {"seed": 1}}.';

/** One client's runs. */
export class StepSession {
  private run: SteppedRun;

  /** `withIndex` adds each buffer's Whittle index to the views. */
  constructor(
    private readonly model: Model,
    private readonly defaults: StartOptions,
    private readonly withIndex = false,
  ) {
    this.run = startRun(model, defaults);
  }

  /** What opens a run. JSON has no Infinity, and writes it as null. */
  opening(): object {
    const { settings, visibility, shifts, teams, buffers, done } = this.run;
    return { settings, model: { visibility, shifts, teams, buffers }, done, view: this.view() };
  }

  /** A bad request gets an `error`, and changes nothing. */
  reply(line: string): object {
    try {
      return this.answer(requestIn(line));
    } catch (error) {
      if (error instanceof InputError) return { error: error.message };
      throw error;
    }
  }

  private answer([name, value]: [string, unknown]): object {
    const { run } = this;
    if (name === 'observe') return { done: run.done, view: this.view(), totalCost: run.totalCost };
    if (name === 'reset') {
      if (!isFields(value))
        throw new InputError(`reset is ${shown(value)}, but must hold settings, as in {"seed": 1}, or be {}.`);
      this.run = startRun(this.model, { ...this.defaults, ...value });
      return this.opening();
    }
    const names = value as string[];
    const { cost, visits } = run.step(name === 'rank' ? run.pick(names) : names);
    const { done } = run;
    return { cost, visits, done, view: this.view(), totalCost: done ? run.totalCost : undefined };
  }

  private view(): PolicyView {
    const view = this.run.observe();
    if (!this.withIndex) return view;
    for (const buffer of view.buffers) {
      // JSON has no Infinity, and such an index still has to rank.
      const index = Math.max(-Number.MAX_VALUE, Math.min(this.run.index(buffer.name), Number.MAX_VALUE));
      Object.assign(buffer, { index });
    }
    return view;
  }
}

function requestIn(line: string): [name: string, value: unknown] {
  let request: unknown;
  try {
    request = JSON.parse(line);
  } catch {
    throw new InputError(`${line.trim() === '' ? 'An empty line' : quote(line)} is not JSON. ${EXAMPLE}`);
  }
  if (!isFields(request)) throw new InputError(`The line holds ${shown(request)}, and no request. ${EXAMPLE}`);
  checkKeys(request);
  return Object.entries(request)[0];
}

function checkKeys(request: Fields): void {
  const keys = Object.keys(request);
  const unknown = keys.find((key) => !REQUESTS.includes(key));
  if (unknown !== undefined) {
    const meant = nearest(unknown, REQUESTS);
    const remedy = meant ? `Did you mean ${meant}?` : `The requests are ${listed(REQUESTS)}. ${EXAMPLE}`;
    throw new InputError(`There is no request ${quote(unknown)}. ${remedy}`);
  }
  if (keys.length !== 1) throw new InputError(`The line holds ${keys.length} requests. ${EXAMPLE}`);
}
