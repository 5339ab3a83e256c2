// Generated models with random demand, in which the fields of a real floor are mixed.
import fc from 'fast-check';

const upTo = (max, min = 1) => fc.integer({ min, max });
const tenths = (max) => upTo(max).map((count) => count / 10);
const FIELDS = {
  clearLimit: upTo(4),
  dueWithin: upTo(5),
  patience: upTo(8),
  changeover: upTo(2, 0),
  changeoverCost: tenths(40),
  sendTo: upTo(30),
  revisitWithin: upTo(30, 20),
};

const bufferWith = (fields) =>
  fc.record(
    {
      holdingCost: tenths(50),
      capacity: fc.oneof(upTo(9, 3), fc.constant('unlimited')),
      rate: tenths(15),
      price: tenths(90),
      skills: upTo(3),
      visitCost: tenths(10),
      initialBacklog: upTo(3),
      ...Object.fromEntries(fields.map((field) => [field, FIELDS[field]])),
    },
    { requiredKeys: ['holdingCost', 'capacity', 'rate', 'price', 'skills'] },
  );

const shifts = fc.tuple(upTo(2), fc.array(upTo(2, 0), { maxLength: 1 })).map(([first, more]) => [first, ...more]);

export const anyFloor = fc.subarray([...Object.keys(FIELDS), 'teams']).chain((fields) =>
  fc
    .record({
      drawn: fc.array(bufferWith(fields.filter((field) => field in FIELDS)), { minLength: 2, maxLength: 6 }),
      patterns: fc.tuple(shifts, shifts),
      visibility: fc.constantFrom('on-visit', 'always'),
    })
    .map(({ drawn, patterns, visibility }) => {
      const buffers = drawn.map(({ rate, price, sendTo, ...traits }, at) => ({
        ...Object.fromEntries(Object.entries(traits).filter(([key]) => key !== 'skills')),
        name: `b${at}`,
        arrivals: { rate },
        ...(sendTo && { sendTo: { [`b${(at + 1 + (sendTo % (drawn.length - 1))) % drawn.length}`]: 0.6 } }),
        ...((traits.capacity !== 'unlimited' || traits.patience) && { lossCost: price }),
        ...(traits.dueWithin && { lateCost: price }),
      }));
      const teams = patterns
        .map((servers, team) => {
          const served = buffers.filter((_, at) => (drawn[at].skills >> team) & 1);
          return { name: `t${team}`, servers, serves: served.map(({ name }) => name) };
        })
        .filter(({ serves }) => serves.length > 0);
      return { ...(fields.includes('teams') ? { teams } : { servers: patterns[0] }), visibility, buffers };
    }),
);
