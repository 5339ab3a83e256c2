import * as yaml from 'js-yaml';

/** The fields that hold names or labels. */
export const TEXT_FIELDS: readonly string[] = ['name', 'sendTo', 'serves', 'description', 'slot', 'currency'];

/** What YAML might read as a number, as true or false, or as null. */
const MAY_RESOLVE = /^[\w.+~-]+$/;
const NULL = /^(~|null)$/i;

interface Collection {
  readonly isMapping: boolean;
  /** The field whose value it is, or is an item of. */
  readonly field?: string;
  /** In a mapping, the key whose value comes next. */
  key?: string;
}

/**
 * Marks names as quoted, so that `007` and `1.10` stay as they were typed. `rootField` is the field that the whole text
 * is a value of, if any.
 */
export function keepNamesAsTyped(events: readonly yaml.Event[], text: string, rootField?: string): void {
  const { SCALAR, MAPPING, SEQUENCE, DOCUMENT, POP } = yaml.EVENT_ID;
  const open: Collection[] = [];
  for (const event of events) {
    if (event.type === POP) open.pop();
    else if (event.type === DOCUMENT) open.push({ isMapping: false, field: rootField });
    else {
      const holder = open.at(-1)!;
      const typed = event.type === SCALAR && event.valueStart >= 0 ? text.slice(event.valueStart, event.valueEnd) : '';
      const isKey = holder.isMapping && holder.key === undefined;
      // The keys of sendTo are buffers, not fields.
      const isShare = holder.isMapping && holder.field === 'sendTo';
      const field = holder.isMapping ? (isShare ? undefined : holder.key) : holder.field;
      if (holder.isMapping) holder.key = isKey ? typed : undefined;

      if (event.type === MAPPING || event.type === SEQUENCE) open.push({ isMapping: event.type === MAPPING, field });
      else if (event.type === SCALAR && event.style === yaml.SCALAR_STYLE.PLAIN) {
        const isName = isKey ? isShare : TEXT_FIELDS.includes(field!) && (field === 'name' || !NULL.test(typed));
        if (isName && MAY_RESOLVE.test(typed)) event.style = yaml.SCALAR_STYLE.SINGLE_QUOTED;
      }
    }
  }
}
