// An arm worked out the slow way, from the model's definition alone, and Whittle's index from its definition.

/** The chance of each number of units in one batch, from 0. */
function batchChances(batch = 1) {
  if (batch.mean)
    return Array.from({ length: 200 }, (_, size) => (size ? (1 - 1 / batch.mean) ** (size - 1) / batch.mean : 0));
  const weights = batch.sizes ?? { [batch]: 1 };
  const total = Object.values(weights).reduce((sum, weight) => sum + weight);
  return Array.from({ length: Math.max(...Object.keys(weights)) + 1 }, (_, size) => (weights[size] ?? 0) / total);
}

function poissonSum(rate, batch) {
  const sum = new Array(400).fill(0);
  for (let count = 0, chance = Math.exp(-rate), power = [1]; count < 40; chance *= rate / ++count) {
    const next = sum.map(() => 0);
    power.forEach((weight, units) => {
      sum[units] += chance * weight;
      if (weight > 0)
        for (let size = 1; size < batch.length && units + size < next.length; size++)
          next[units + size] += weight * batch[size];
    });
    power = next;
  }
  return sum;
}

/** For ages 0 to `ages`: the chance of being full, and the expected cost of a slot left idle or visited. */
export function bruteArm({ holdingCost, capacity, lossCost = 0, visitCost = 0, arrivals, batch }, ages) {
  if (arrivals.fillCurve) {
    const curve = [...arrivals.fillCurve];
    const hazard = curve.at(-1) === 1 ? 1 : (curve.at(-1) - curve.at(-2)) / (1 - curve.at(-2));
    while (curve.length <= ages) curve.push(curve.at(-1) + (1 - curve.at(-1)) * hazard);
    return curve.map((full) => ({
      full,
      idle: holdingCost * capacity * full,
      visit: holdingCost * capacity * full + visitCost,
    }));
  }
  const { afterQuiet = arrivals.probability, afterOrder = afterQuiet } = arrivals.markov ?? {};
  const sizes = batchChances(batch);
  const demands = [afterQuiet, afterOrder].map((chance) =>
    arrivals.rate
      ? poissonSum(arrivals.rate, sizes)
      : sizes.map((weight, size) => (size ? chance * weight : 1 - chance)),
  );
  const busy = arrivals.markov ? afterQuiet / (afterQuiet + 1 - afterOrder) : 0;
  const blank = () => [0, 1].map(() => new Array(capacity + 1).fill(0));
  let chances = blank();
  [chances[0][0], chances[1][0]] = [1 - busy, busy];
  return Array.from({ length: ages + 1 }, () => {
    const [next, age] = [blank(), { full: chances[0][capacity] + chances[1][capacity], idle: 0, visit: visitCost }];
    for (const [phase, contents] of chances.entries()) {
      for (const [content, weight] of contents.entries()) {
        for (let units = 0; units < demands[phase].length; units++) {
          const chance = weight * demands[phase][units];
          age.idle += chance * (holdingCost * content + lossCost * Math.max(0, content + units - capacity));
          age.visit +=
            chance *
            (holdingCost * content + lossCost * (content === capacity ? units : Math.max(0, units - capacity)));
          next[Number(units > 0)][Math.min(capacity, content + units)] += chance;
        }
      }
    }
    chances = next;
    return age;
  });
}

/** Whether the optimal policy visits at `age` when a visit is charged `subsidy`. The arm's last age repeats. */
function visitsAt(arm, age, subsidy) {
  const last = arm.length - 1;
  let values = arm.map(() => 0);
  const idle = (at) => arm[at].idle + values[Math.min(at + 1, last)];
  const visit = (at) => arm[at].visit + subsidy + arm[at].full * values[0] + (1 - arm[at].full) * values[1];
  // Relative value iteration, damped because the chain may be periodic.
  for (let change = Infinity, round = 0; change > 1e-11 && round < 20_000; round++) {
    const next = values.map((value, at) => (value + Math.min(idle(at), visit(at))) / 2);
    change = Math.max(...next.map((value, at) => Math.abs(value - next[0] - values[at])));
    values = next.map((value) => value - next[0]);
  }
  return visit(age) < idle(age);
}

/** Whittle's definition: the least subsidy at which it is best not to visit. */
export function indexByDefinition(arm, age, most) {
  let [low, high] = [0, most];
  for (let step = 0; step < 26; step++) {
    const subsidy = (low + high) / 2;
    if (visitsAt(arm, age, subsidy)) low = subsidy;
    else high = subsidy;
  }
  return high;
}

/** The slopes of the lower convex hull of the points (1/L, C/L), by trying every chord. */
export function hullIndex(arm, age) {
  let waited = 0;
  const points = arm.map(({ full, idle, visit }, at) => {
    const point = { length: at + full, cost: waited + visit + full * arm[0].idle };
    if (at > 0) waited += idle;
    return point;
  });
  const chord = (from, to) => (to.cost * from.length - from.cost * to.length) / (to.length - from.length);
  return Math.max(
    ...points.slice(1, age + 1).map((from) => Math.min(...points.slice(age + 1).map((to) => chord(from, to)))),
  );
}
