import { InputError } from '../input/input-error.js';
import { isWarning } from '../text/warning.js';
import { counted } from '../text/wording.js';

/** With `strict`, a warning among the notices is a fault. */
export function refuseWarnings(notices: readonly string[], { strict }: { readonly strict?: boolean }): void {
  const warnings = strict ? notices.filter(isWarning) : [];
  if (warnings.length === 0) return;
  const stop = `Stopped by --strict, with ${counted(warnings.length, 'warning')}.`;
  throw new InputError([...warnings, stop].map((message) => ({ message })));
}
