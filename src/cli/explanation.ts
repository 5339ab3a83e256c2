import type { ColumnCandidate } from '../orders/log/columns/candidate.js';
import { quote } from '../text/wording.js';

const ROLES = ['date', 'item', 'quantity', 'price'] as const;

/** What `fit --explain` shows: each role's candidates, and their evidence. */
export function explanationText(candidates: readonly ColumnCandidate[]): string[] {
  const line = ({ chosen, name, column, score, evidence }: ColumnCandidate): string =>
    `  ${chosen ? '*' : ' '} ${name === '' ? `column ${column}` : quote(name)} scores ${score}: ${evidence.join('; ')}`;
  const roles = ROLES.flatMap((role) => {
    const lines = candidates.filter((candidate) => candidate.role === role).map(line);
    return [role, ...(lines.length > 0 ? lines : ['    no column of its own'])];
  });
  return ['The columns that were considered. * marks those that were read.', '', ...roles, ''];
}
