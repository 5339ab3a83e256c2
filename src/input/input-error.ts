import { grouped, listed } from '../text/wording.js';

/** Where in the user's input something stands. */
export interface Place {
  /** A file's path as the user gave it, or a flag such as `--set`. */
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
}

/** One thing wrong with the input. The message names the field, the value and the remedy. */
export interface Fault extends Place {
  readonly message: string;
}

const MOST_FAULTS_SHOWN = 50;
/** Up to this many faults of one kind are each told, with their own values. */
const MOST_ALIKE_SHOWN = 3;

const BUFFER = /^buffer (?:".*?"(?=[: ])|\d+)/;
/** What differs between faults of one kind: names and values, but not the name of a field. */
const PARTICULARS = /(?<!field, |column )(?<= )"[^"]*"|(?<![a-z])-?\d[\d.]*(?:e[-+]?\d+)?/g;

/** Bad input or usage: the user can mend it. The command prints the message and exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** Every fault found, in the order of the input. The message tells many of one kind once, with their count. */
  readonly faults: readonly Fault[];

  constructor(problem: string | readonly Fault[], place: Place = {}) {
    const faults = typeof problem === 'string' ? [{ ...place, message: problem }] : problem;
    const groups = groupsOf(faults);
    const lines = groups.slice(0, MOST_FAULTS_SHOWN).map(describeGroup);
    const untold = groups.slice(MOST_FAULTS_SHOWN).reduce((sum, { length }) => sum + length, 0);
    if (untold > 0) lines.push(`… and ${grouped(untold)} more faults.`);
    super(lines.join('\n'));
    this.faults = faults;
  }
}

/** The faults in order, with those that are told as one together. */
function groupsOf(faults: readonly Fault[]): Fault[][] {
  const kinds = new Map<string, Fault[]>();
  const alike = faults.map((fault) => {
    const kind = `${fault.file} ${fault.message.replace(BUFFER, '').replace(PARTICULARS, '')}`;
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind)!.push(fault);
    return kinds.get(kind)!;
  });
  return faults.flatMap((fault, at) => {
    const group = alike[at];
    if (group.length <= MOST_ALIKE_SHOWN && !isOneSlip(group)) return [[fault]];
    return group[0] === fault ? [group] : [];
  });
}

/** Whether one value in one place, such as a flag, is wrong for several buffers. */
function isOneSlip(group: readonly Fault[]): boolean {
  const [{ line, message }] = group;
  return group.every(
    (fault) => fault.line === line && fault.message.replace(BUFFER, '') === message.replace(BUFFER, ''),
  );
}

function describeGroup(group: readonly Fault[]): string {
  const first = describeFault(group[0]);
  if (group.length === 1) return first;
  const count = grouped(group.length);
  if (BUFFER.test(group[0].message) && isOneSlip(group)) return `${first} (${count} buffers have this fault.)`;
  const lines = [...new Set(group.flatMap(({ line }) => line ?? []))].map(String);
  return `${first} (${count} such faults${lines.length > 1 ? `, on lines ${listed(lines, { most: 5 })}` : ''}.)`;
}

function describeFault({ file, line, message }: Fault): string {
  if (file === undefined) return line === undefined ? message : `line ${line}: ${message}`;
  return `${file}${line === undefined ? '' : `:${line}`}: ${message}`;
}
