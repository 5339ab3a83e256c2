// An example of your own rule: visit where the waiting units cost most, guessing them from the age if they are hidden.
// Try it with: backorder compare models/spare-parts.yaml --rules whittle,./models/expected-backlog.mjs

/** @type {import('backorder-sim').PriorityRule} */
export default {
  name: 'expected-backlog',
  priority({ age, buffer, content }) {
    const waiting = content ?? Math.min(buffer.meanDemand * age, buffer.capacity);
    return buffer.holdingCost * waiting;
  },
};
