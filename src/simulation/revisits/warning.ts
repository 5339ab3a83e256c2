import { hasSpecialists } from '../../model/floor.js';
import { traitsOf, type Model } from '../../model/records.js';
import { warning } from '../../text/warning.js';
import { flatModelOf } from '../flat-model.js';
import { outlookOf } from './outlook.js';

const LEAD = warning('Some visits may come later than revisitWithin allows');
const REMEDY = 'late_visits counts them. To be safe, add a server or allow longer gaps.';

/** For before a run: why some promised visits may be late, if they may. */
export function revisitWarning(model: Model): string | undefined {
  if (traitsOf(model).every(({ revisitWithin }) => revisitWithin === Infinity)) return undefined;
  const { promises, shifts } = flatModelOf(model);
  if (promises!.margins.some(Boolean) || hasSpecialists(model)) {
    const cause = hasSpecialists(model) ? 'which team may serve which buffer' : 'several change-overs in a row';
    return `${LEAD}, as they are planned without regard to ${cause}. ${REMEDY}`;
  }
  const outlook = outlookOf(promises!.intervals, shifts);
  if (!outlook.mayFail) return undefined;
  if (!outlook.pinwheel) return `${LEAD}: no timetable was found that keeps every gap. ${REMEDY}`;
  if (outlook.alwaysFails) return undefined;
  return `${LEAD}, early in a run. After the first, a timetable that keeps every gap takes over. ${REMEDY}`;
}
