// A notice is a routine note, or a warning: a reason to doubt the result.
const PREFIX = 'Warning: ';

/** Whether a notice is a warning, which it is if it begins `Warning: `. */
export function isWarning(notice: string): boolean {
  return notice.startsWith(PREFIX);
}

/** A message as a notice that is a warning. */
export function warning(message: string): string {
  return PREFIX + message;
}
