import { readFileSync } from 'node:fs';

/** Models with exact answers to six decimals, from a separate brute-force solver. */
export const CASES = JSON.parse(readFileSync(new URL('../fixtures/reference-cases.json', import.meta.url), 'utf8'));

export const referenceCase = (name) => CASES.find((known) => known.name === name);
