// A slow and literal simulator, written from docs/model.md: a list of units per buffer, and every slot charged in turn.
// It shares no code with the engine. Shares of sendTo, which need random draws, are beyond it.

const PRIORITIES = {
  'longest-queue': ({ units }) => units.length,
  costliest: ({ units, holdingCost }) => holdingCost * units.length,
  'first-come': ({ units }, slot) => slot - units[0].arrived,
  'max-weight': ({ units, holdingCost, clearLimit }) => holdingCost * units.length * Math.min(units.length, clearLimit),
  'earliest-due': ({ units, dueWithin }, slot) => slot - units[0].first - Math.min(dueWithin, 1e9),
};

export const PLAIN_RULES = { blind: ['round-robin', 'oldest-first'], visible: Object.keys(PRIORITIES) };

const COUNTS = 'total_cost late visits changeovers onTime cleared lost abandoned received'.split(' ');
const DEFAULTS = { lossCost: 0, visitCost: 0, lateCost: 0, changeover: 0, changeoverCost: 0, initialBacklog: 0 };
const UNLIMITED = { clearLimit: Infinity, dueWithin: Infinity, patience: Infinity };

const unitsOf = (count, slot) => Array.from({ length: count }, () => ({ arrived: slot, first: slot }));

/** `demand` has each buffer's units in slots 1, 2, … Gives a row of buffers.csv for each buffer. */
export function simulate(definition, demand, rule) {
  const buffers = definition.buffers.map((entry, position) => ({
    ...{ ...DEFAULTS, ...UNLIMITED, ...entry, position, turn: position, age: 0, waits: [] },
    ...Object.fromEntries(COUNTS.map((name) => [name, 0])),
    capacity: entry.capacity === 'unlimited' ? Infinity : entry.capacity,
    units: unitsOf(entry.initialBacklog ?? 0, 0),
  }));
  const teams = (definition.teams ?? [{ servers: definition.servers }]).map(({ servers, serves }) => ({
    shifts: [servers].flat(),
    serves: buffers.filter(({ name }) => serves?.includes(name) ?? true),
    stations: Array.from({ length: Math.max(...[servers].flat()) }, () => ({ at: undefined })),
  }));
  const floor = { buffers, teams, rule, next: 0, turns: buffers.length, committed: [], staying: [] };
  const slots = demand[0].length;
  for (let slot = 1; slot <= slots; slot++) runSlot(floor, slot, demand);
  return buffers.map((buffer) => rowOf(buffer, slots));
}

function runSlot(floor, slot, demand) {
  const { buffers } = floor;
  const full = buffers.filter(({ units, capacity }) => units.length >= capacity);
  for (const buffer of buffers) {
    const late = buffer.lateCost * buffer.units.filter(({ first }) => slot - first > buffer.dueWithin).length;
    buffer.total_cost += buffer.holdingCost * buffer.units.length + late;
    buffer.late += late;
  }

  const chosen = choose(floor, slot).sort((a, b) => a.position - b.position);
  const visited = chosen.filter((buffer) => setUp(floor, buffer, chosen, slot));
  const sent = visited.flatMap((buffer) => visit(floor, buffer, slot).map((unit) => [buffer.sendTo, unit]));

  for (const buffer of buffers) {
    const waiting = buffer.units.filter(({ arrived }) => slot - arrived < buffer.patience);
    buffer.abandoned += buffer.units.length - waiting.length;
    buffer.total_cost += buffer.lossCost * (buffer.units.length - waiting.length);
    buffer.units = waiting;
  }

  for (const buffer of buffers) {
    const received = sent.filter(([to]) => to === buffer.name).map(([, { first }]) => ({ arrived: slot, first }));
    buffer.received += received.length;
    for (const unit of [...received, ...unitsOf(demand[buffer.position][slot - 1], slot)]) {
      if (!full.includes(buffer) && buffer.units.length < buffer.capacity) buffer.units.push(unit);
      else [buffer.lost, buffer.total_cost] = [buffer.lost + 1, buffer.total_cost + buffer.lossCost];
    }
    if (!visited.includes(buffer)) buffer.age++;
    else buffer.age = full.includes(buffer) ? 0 : 1;
  }
}

function choose(floor, slot) {
  const { buffers, teams, rule } = floor;
  const onDuty = teams.map(({ shifts }) => shifts[(slot - 1) % shifts.length]);
  const chosen = [];
  const offer = (buffer) =>
    !chosen.includes(buffer) && canStaff([...chosen, buffer], teams, onDuty) && chosen.push(buffer);
  [...floor.committed, ...floor.staying].forEach(offer);
  if (rule !== 'round-robin') {
    const priority = (buffer) => PRIORITIES[rule]?.(buffer, slot) ?? 0;
    buffers
      .filter(({ units }) => rule === 'oldest-first' || units.length > 0)
      .sort((a, b) => priority(b) - priority(a) || b.age - a.age)
      .forEach(offer);
  } else if (teams.some(({ serves }) => serves.length < buffers.length)) {
    for (const buffer of buffers.toSorted((a, b) => a.turn - b.turn)) if (offer(buffer)) buffer.turn = floor.turns++;
  } else {
    const wanted = Math.min(
      buffers.length,
      onDuty.reduce((sum, servers) => sum + servers),
    );
    while (chosen.length < wanted) offer(buffers[floor.next++ % buffers.length]);
  }
  return chosen;
}

/** Hall's condition: no set of teams has more buffers that depend on it than it has servers. */
function canStaff(chosen, teams, onDuty) {
  return Array.from({ length: 2 ** teams.length }).every((_, set) => {
    const isIn = (team) => (set >> team) & 1;
    const dependants = chosen.filter((buffer) => teams.every(({ serves }, at) => isIn(at) || !serves.includes(buffer)));
    return dependants.length <= onDuty.reduce((sum, servers, at) => sum + isIn(at) * servers, 0);
  });
}

const hasChangeover = ({ changeover, changeoverCost }) => changeover + changeoverCost > 0;

/** Whether the buffer can be visited now. With change-overs, each buffer must have just one team. */
function setUp(floor, buffer, chosen, slot) {
  if (!floor.buffers.some(hasChangeover)) return true;
  const { stations } = floor.teams.find(({ serves }) => serves.includes(buffer));
  let station = stations.find(({ at }) => at === buffer);
  if (!station) {
    const idle = stations.filter(({ at, worked }) => worked !== slot && !chosen.includes(at));
    station =
      idle.find(({ at }) => !at) ?? idle.sort((a, b) => a.worked - b.worked || a.at.position - b.at.position)[0];
    floor.staying = floor.staying.filter((other) => other !== station.at);
    Object.assign(station, { at: hasChangeover(buffer) ? buffer : undefined, needs: buffer.changeover });
    if (station.at) {
      floor.committed.push(buffer);
      buffer.changeovers++;
      buffer.total_cost += buffer.changeoverCost;
    }
  }
  station.worked = slot;
  return station.needs-- <= 0;
}

function visit(floor, buffer, slot) {
  const cleared = buffer.units.splice(0, buffer.clearLimit);
  buffer.visits++;
  buffer.total_cost += buffer.visitCost;
  buffer.cleared += cleared.length;
  buffer.onTime += cleared.filter(({ first }) => slot - first <= buffer.dueWithin).length;
  buffer.waits.push(...cleared.map(({ arrived }) => slot - arrived));
  floor.committed = floor.committed.filter((other) => other !== buffer);
  if (buffer.units.length === 0) floor.staying = floor.staying.filter((other) => other !== buffer);
  else if (hasChangeover(buffer) && !floor.staying.includes(buffer)) floor.staying.push(buffer);
  return cleared;
}

function rowOf(buffer, slots) {
  const { waits, units, dueWithin, cleared, lost, abandoned } = buffer;
  const judged = cleared + lost + abandoned + units.filter(({ first }) => slots - first >= dueWithin).length;
  const percentile = (percent) => waits.toSorted((a, b) => a - b)[Math.ceil((percent * cleared) / 100) - 1] ?? null;
  return {
    total_cost: buffer.total_cost,
    late_cost_per_slot: buffer.late / slots,
    visits_per_slot: buffer.visits / slots,
    changeovers: buffer.changeovers,
    units_cleared: cleared,
    units_lost: lost,
    units_abandoned: abandoned,
    units_received: buffer.received,
    units_left: units.length,
    on_time_share: dueWithin < Infinity && judged > 0 ? buffer.onTime / judged : null,
    mean_wait: cleared > 0 ? waits.reduce((sum, wait) => sum + wait) / cleared : null,
    wait_p50: percentile(50),
    wait_p90: percentile(90),
    wait_p95: percentile(95),
  };
}
