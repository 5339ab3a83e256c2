import { readFileSync } from 'node:fs';

/** A file that ships with the package, by its path from the package's root. */
export function packageText(path: string): string {
  return readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
}

/** The version of backorder-sim. */
export const version = (JSON.parse(packageText('package.json')) as { version: string }).version;
