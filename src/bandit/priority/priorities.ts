// The one way to a buffer's priority under whittle, gain and myopic, on any model.
import { onceFor } from '../../model/records.js';
import type { Bandit } from '../bandit.js';
import { BlindPriorities } from './blind-priorities.js';
import type { Priorities } from './ranked.js';
import { VisiblePriorities } from './visible-priorities.js';

export const prioritiesOf = onceFor((bandit: Bandit): Priorities =>
  bandit.visible ? new VisiblePriorities(bandit) : new BlindPriorities(bandit),
);
