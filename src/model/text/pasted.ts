// What a model picks up when it is copied from a web page or a chat.
import { InputError } from '../../input/input-error.js';

const FENCE = /^[^\S\r\n]{0,80}(```|~~~)/m;
const ODD_SPACE = '[\\u00a0\\u2000-\\u200b\\u202f\\u3000]';
/** Where YAML wants a plain space or none: in the indentation, after a mark, or after a value. Inside a name it is text. */
const MISPLACED_SPACE = new RegExp(`(?:^[ \\t-]{0,80}|\\w: ?|[,{[] ?)${ODD_SPACE}|${ODD_SPACE} ?(?:$|[#,}\\]])`, 'm');
const TEXT_OR_COMMENT = /"[^"\r\n]{0,2000}"|'[^'\r\n]{0,2000}'|(?<=^|[ \t])#.*/gm;

/** The likely cause, for a text that could not be read as a model. */
export function pastingFault(text: string, file: string): InputError | undefined {
  const lineAt = (source: string, offset: number): number => source.slice(0, offset).split(/\r\n?|\n/).length;
  const fence = FENCE.exec(text);
  if (fence) {
    const message = `has a Markdown fence, which is no part of a model. Remove the ${fence[1]} lines around the model, and any text outside them.`;
    return new InputError(message, { file, line: lineAt(text, fence.index) });
  }
  if (!new RegExp(ODD_SPACE).test(text)) return undefined;
  const structure = text.replace(TEXT_OR_COMMENT, '""');
  const space = MISPLACED_SPACE.exec(structure);
  if (!space) return undefined;
  const code = new RegExp(ODD_SPACE).exec(space[0])![0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  const kind = ['00A0', '202F', '2007'].includes(code) ? 'no-break' : 'special';
  const message = `has ${kind} spaces (U+${code}), as from a web page, and YAML does not take them for spaces. Replace them with plain ones.`;
  return new InputError(message, { file, line: lineAt(structure, space.index) });
}
