import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 80;
// Controls, line separators, and the marks that reverse the direction of what follows.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** The user's text on one line, with nothing left in it that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (mark) => SHORT_ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The user's text for a message: printable, in quotes, and cut if it is long. */
export function quote(text: string): string {
  const letters = [...text.slice(0, 2 * LONGEST_QUOTE + 2)];
  return `"${printable(letters.length > LONGEST_QUOTE ? `${letters.slice(0, LONGEST_QUOTE).join('')}…` : text)}"`;
}

/** `a, b and c`; past `most` items, `a, b and 7 more`. */
export function listed(items: readonly string[], { most = Infinity, last = 'and' } = {}): string {
  const shown = items.length > most ? [...items.slice(0, most), `${grouped(items.length - most)} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${last} ${shown.at(-1)}`;
}

/** `12,345.6`, whatever the machine's locale. Intl would do, but takes 20 ms to start. */
export function grouped(value: number | string): string {
  return String(value).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** `1 buffer`, `1,200 buffers`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** The known word that `typed` most likely misspells, if any is close. */
export function nearest(typed: string, known: Iterable<string>): string | undefined {
  const plain = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, '');
  const wanted = plain(typed.slice(0, LONGEST_QUOTE));
  let best: string | undefined;
  let least = Math.max(1, Math.floor(wanted.length / 3)) + 1;
  if (wanted.length > 3) least = Math.max(least, 3);
  for (const word of known) {
    const apart = distance(wanted, plain(word));
    if (apart < least) [best, least] = [word, apart];
  }
  return best;
}

/** The user's text as one word of a command that can be pasted into a shell. */
export function shellWord(text: string): string {
  return /^[\p{L}\p{N}_.,/:=-]+$/u.test(text) ? text : `'${printable(text).replaceAll("'", "'\\''")}'`;
}

export function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}
