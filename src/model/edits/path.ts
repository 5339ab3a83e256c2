import { InputError } from '../../input/input-error.js';
import { quote } from '../../text/wording.js';
import type { Path } from '../flaw.js';

/** What `--set` and `--vary` point at. */
export interface Target {
  /** For a field of buffers: the name, or `null` for all of them. */
  readonly buffer?: string | null;
  /** For a field of teams: the name, the position from 0, or `null` for all of them. */
  readonly team?: string | number | null;
  /** From the top of the model, or from the buffer or the team. */
  readonly path: Path;
  /** The field that takes the value: `rate` in `arrivals.rate[2]`. Undefined for one of the shares of `sendTo`. */
  readonly field?: string;
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'`;
const MEMBER = new RegExp(String.raw`^(buffers|teams)(?:\[(${QUOTED})\]|\[([^\]"']+)\]|\.([^.[\]]+))(?=\.)`, 's');
const STEP = new RegExp(String.raw`\.([\p{L}\p{N}_-]+)|\[(\d+)\]|\[(${QUOTED})\]`, 'gsuy');

/** Reads `servers`, `defaults.capacity`, `buffers[*].lossCost`, `buffers["1.10"].capacity` or `teams[0].servers`. */
export function parseTarget(text: string): Target {
  const wrong = (): InputError =>
    new InputError(
      `${quote(text)} is not a path. Write it like servers, defaults.capacity, buffers[*].lossCost or buffers["pads"].capacity.`,
    );
  const unquoted = (quoted: string): string => {
    try {
      return quoted.startsWith("'") ? quoted.slice(1, -1) : (JSON.parse(quoted) as string);
    } catch {
      throw wrong();
    }
  };
  const [matched = '', list, quoted, bracketed, dotted] = MEMBER.exec(text) ?? [];
  const rest = matched ? text.slice(matched.length) : `.${text}`;
  const steps = [...rest.matchAll(STEP)];
  const path = steps.map(([, key, position, name]) => key ?? (position ? Number(position) : unquoted(name)));
  if (steps.map(([step]) => step).join('') !== rest || path.includes('__proto__')) throw wrong();
  if (path[0] === 'buffers' || path[0] === 'record') throw wrong();

  const field = path.at(-2) === 'sendTo' ? undefined : path.findLast((key) => typeof key === 'string');
  if (!matched) return { path, field };
  const bare = bracketed ?? dotted;
  const member = bare === '*' ? null : (bare ?? unquoted(quoted));
  if (list === 'buffers') return { buffer: member, path, field };
  return { team: /^\d+$/.test(bracketed ?? '') ? Number(bracketed) : member, path, field };
}
