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

/** Bad input or usage: the user can mend it. The command prints the message and exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** Every fault found, in the order of the input. */
  readonly faults: readonly Fault[];

  constructor(problem: string | readonly Fault[], place: Place = {}) {
    const faults = typeof problem === 'string' ? [{ ...place, message: problem }] : problem;
    const lines = faults.slice(0, MOST_FAULTS_SHOWN).map(describeFault);
    if (faults.length > lines.length) lines.push(`… and ${faults.length - lines.length} more faults.`);
    super(lines.join('\n'));
    this.faults = faults;
  }
}

function describeFault({ file, line, message }: Fault): string {
  if (file === undefined) return line === undefined ? message : `line ${line}: ${message}`;
  return `${file}${line === undefined ? '' : `:${line}`}: ${message}`;
}
