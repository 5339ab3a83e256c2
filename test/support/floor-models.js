// Seeded synthetic floors, for the tests and the benchmarks of the index rules.

/** Park and Miller's generator. */
export function seeded(seed) {
  let state = ((seed * 2_654_435_761) % 2_147_483_646) + 1;
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const between = (low, high) => Number((low + (high - low) * uniform()).toPrecision(3));
  const whole = (low, high) => low + Math.floor((high - low + 1) * uniform());
  return { uniform, between, whole };
}

const WEEK = [1.4, 1.1, 1, 1.1, 1.6, 0.6, 0.2];

/** Each adds one field to a model with limits. */
const FIELDS = {
  capacity: eachBuffer(({ holdingCost, clearLimit }, { whole }) => ({
    capacity: clearLimit + whole(2, 8),
    lossCost: 30 * holdingCost,
  })),
  lateCost: eachBuffer((_, { between, whole }, round) => ({
    dueWithin: whole(1, round + 1),
    lateCost: between(2, 12),
  })),
  patience: eachBuffer((_, { between, whole }, round) => ({
    patience: whole(2, 2 * round + 2),
    lossCost: between(5, 40),
  })),
  changeover: eachBuffer((_, { between, whole }) => ({ changeover: whole(1, 2), changeoverCost: between(0, 4) })),
  visitCost: eachBuffer((_, { between }) => ({ visitCost: between(1, 8) })),
  cycle: eachBuffer(({ arrivals }) => ({ arrivals: { rate: WEEK.map((share) => share * arrivals.rate) } })),
  weekend(model) {
    scaleDemand(model, 5 / 7);
    model.servers = { 'mon-fri': model.servers };
  },
  // The first half sends to the second, whose own demand is replaced by what it receives.
  stages({ buffers }) {
    const half = buffers.length >> 1;
    for (let at = 0; at < half; at++) {
      const [first, second] = [buffers[at], buffers[half + at]];
      first.sendTo = second.name;
      second.clearLimit = Math.max(first.clearLimit - 1, second.clearLimit);
      delete second.arrivals;
      delete second.batch;
    }
  },
  teams(model) {
    const third = Math.max(1, Math.floor(model.servers / 3));
    const names = (parity) => model.buffers.filter((_, at) => at % 2 === parity).map(({ name }) => name);
    model.teams = [
      { name: 'even', servers: third, serves: names(0) },
      { name: 'odd', servers: third, serves: names(1) },
      { name: 'any', servers: Math.max(1, model.servers - 2 * third) },
    ];
    delete model.servers;
  },
  noLimit({ buffers }) {
    for (const buffer of buffers) delete buffer.clearLimit;
  },
};

/** A definition whose servers would be busy for the share `load` of their time, if every visit were full. */
export function floorModel(seed, { size, servers, load, isVisible = true, fields = [] }) {
  const random = seeded(seed);
  const { between, whole } = random;
  const buffers = Array.from({ length: size }, (_, at) => ({
    name: `b${at + 1}`,
    holdingCost: between(0.5, 4),
    capacity: 'unlimited',
    clearLimit: whole(3, 12),
    arrivals: { rate: between(0.2, 1) },
    batch: { sizes: { 1: 3, 2: 2, [whole(3, 6)]: 1 } },
  }));
  const model = { servers, visibility: isVisible ? 'always' : 'on-visit', buffers };
  const meanBatch = ({ sizes }) =>
    Object.entries(sizes).reduce((sum, [units, weight]) => sum + (units * weight) / 6, 0);
  for (const buffer of buffers) buffer.arrivals.rate *= buffer.clearLimit / meanBatch(buffer.batch);
  const work = buffers.reduce(
    (sum, { arrivals, batch, clearLimit }) => sum + (arrivals.rate * meanBatch(batch)) / clearLimit,
    0,
  );
  scaleDemand(model, (load * servers) / work);
  const round = Math.ceil(size / servers);
  for (const [field, add] of Object.entries(FIELDS)) if (fields.includes(field)) add(model, random, round);
  return model;
}

function eachBuffer(traits) {
  return ({ buffers }, random, round) => {
    for (const buffer of buffers) Object.assign(buffer, traits(buffer, random, round));
  };
}

function scaleDemand({ buffers }, factor) {
  const scaled = (rate) => Number((rate * factor).toPrecision(3));
  for (const { arrivals } of buffers)
    arrivals.rate = Array.isArray(arrivals.rate) ? arrivals.rate.map(scaled) : scaled(arrivals.rate);
}

/**
 * A line in which two or three buffers feed one, or one feeds a chain. Waiting mostly costs more further on.
 * The fields are `teams`, `lateCost`, `rework`, `capacity` and `changeover`.
 */
export function lineModel(seed, { load, isVisible = true, fields = [] }) {
  const { between, whole } = seeded(seed);
  const has = (field) => fields.includes(field);
  const limitFor = (rate) => Math.ceil(rate / between(0.55 * load, 1.1 * load));
  const firsts = Array.from({ length: whole(1, 3) }, (_, at) => {
    const rate = between(1, 6);
    return {
      name: `first${at + 1}`,
      holdingCost: between(0.3, 2),
      clearLimit: limitFor(1.5 * rate),
      arrivals: { rate },
      sendTo: 'later1',
    };
  });
  const flow = firsts.reduce((sum, { arrivals }) => sum + arrivals.rate, 0);
  const laters = Array.from({ length: firsts.length === 1 ? 2 : whole(1, 2) }, (_, at) => ({
    name: `later${at + 1}`,
    holdingCost: between(0.8, 3),
    clearLimit: limitFor(flow),
  }));
  if (laters.length === 2) laters[0].sendTo = 'later2';
  const last = laters.at(-1);
  if (has('lateCost')) Object.assign(last, { dueWithin: laters.length + whole(2, 4), lateCost: between(2, 8) });
  if (has('rework')) last.sendTo = { first1: 0.05 };
  const buffers = [...firsts, ...laters];
  for (const buffer of buffers) {
    buffer.capacity = has('capacity') ? 3 * buffer.clearLimit : 'unlimited';
    if (has('capacity')) buffer.lossCost = 25;
    if (has('changeover')) buffer.changeover = 1;
  }
  const workOf = (stage) =>
    stage.reduce((sum, { arrivals, clearLimit }) => sum + (arrivals?.rate ?? flow) / clearLimit, 0);
  const servers = Math.ceil(workOf(buffers) / 0.85);
  const model = { visibility: isVisible ? 'always' : 'on-visit', buffers };
  if (!has('teams')) return { ...model, servers };
  const teamOf = (name, stage) => ({
    name,
    servers: Math.ceil(workOf(stage) / 0.85),
    serves: stage.map((buffer) => buffer.name),
  });
  return { ...model, teams: [teamOf('first', firsts), teamOf('later', laters)] };
}
