import { InputError } from '../input/input-error.js';
import { quote } from '../text/wording.js';
import type { Path } from './flaw.js';

/** What `--set` and `--vary` point at. */
export interface Target {
  /** For a field of buffers: the name, or `null` for all of them. */
  readonly buffer?: string | null;
  /** From the top of the model, or from the buffer. */
  readonly path: Path;
}

const BUFFER = /^buffers(?:\[(?:(\*)|("(?:[^"\\]|\\.)*")|'([^']*)'|([^\]"']+))\]|\.(?:(\*)|([^.[\]]+)))(?=\.)/s;
const STEPS = /^(?:\.\w+|\[\d+\])+$/;

/** Reads `servers`, `defaults.capacity`, `buffers[*].lossCost` or `buffers["1.10"].capacity`. */
export function parseTarget(text: string): Target {
  const wrong = new InputError(
    `${quote(text)} is not a path. Write it like servers, defaults.capacity, buffers[*].lossCost or buffers["pads"].capacity.`,
  );
  const [matched = '', all, doubleQuoted, singleQuoted, bare, allDotted, dotted] = BUFFER.exec(text) ?? [];
  const rest = matched ? text.slice(matched.length) : `.${text}`;
  if (!STEPS.test(rest) || /^\.(buffers|record)\b|__proto__/.test(rest)) throw wrong;
  const path = Array.from(rest.matchAll(/\.(\w+)|\[(\d+)\]/g), ([, key, position]) => key ?? Number(position));
  if (!matched) return { path };
  if (all ?? allDotted) return { buffer: null, path };
  try {
    return { buffer: singleQuoted ?? bare ?? dotted ?? (JSON.parse(doubleQuoted) as string), path };
  } catch {
    throw wrong;
  }
}
