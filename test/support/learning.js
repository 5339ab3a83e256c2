// Replays of synthetic histories, and the plain learning rule that `adaptive` is measured against.

/** A synthetic history as the text of an order log, a day to a slot. */
export function logText({ items }) {
  const lines = items.flatMap(({ name, holdingCost, slots, units }) =>
    slots.map((slot, at) => `${dateOf(slot)},${name},${units[at]},${(100 * holdingCost).toFixed(4)}`),
  );
  return ['date,item,quantity,price', ...lines].join('\n');
}

const dateOf = (slot) => new Date(Date.UTC(2024, 0, 1 + slot)).toISOString().slice(0, 10);

/** The same as `readHistory` gives it, which spares writing and reading the log. */
export function asHistory({ slots, items }) {
  return {
    file: 'synthetic',
    calendar: { slot: 'day', slots, label: dateOf },
    items: items.map(({ holdingCost, ...item }) => ({ ...item, description: '', price: 100 * holdingCost })),
    hasPrices: true,
    notices: [],
  };
}

/**
 * The total cost of one fading memory, blind, on unlimited buffers. Each item's units and slots have a half-life of two
 * rounds, and its rate is shrunk to the catalogue's by 0.3 of a mean batch.
 */
export function oneMemoryCost(holdingCosts, servers, { history, slots, past }) {
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const kept = 0.5 ** (servers / (2 * history.length));
  const prior =
    (0.3 * sum(past.history.map(({ units }) => sum(units)))) / sum(past.history.map(({ units }) => units.length));
  const items = past.history.map((own, at) => ({
    cost: holdingCosts[at],
    demand: new Map(history[at].slots.map((slot, order) => [slot, history[at].units[order]])),
    units: sum(own.units.map((units, order) => units * kept ** (past.slots - own.slots[order]))),
    slots: own.units.length > 0 ? (1 - kept ** past.slots) / (1 - kept) : 0,
    age: 0,
    content: 0,
  }));
  let total = 0;
  for (let slot = 1; slot <= slots; slot++) {
    const mean = sum(items.map(({ units }) => units)) / sum(items.map((item) => item.slots));
    for (const item of items) {
      total += item.cost * item.content;
      item.index = (item.cost * item.age * (item.age + 1) * (item.units + prior)) / (item.slots + prior / mean);
    }
    for (const item of items.toSorted((a, b) => b.index - a.index || b.age - a.age).slice(0, servers))
      Object.assign(item, { units: item.units + item.content, slots: item.slots + item.age, age: 0, content: 0 });
    for (const item of items) {
      item.content += item.demand.get(slot) ?? 0;
      item.age++;
      item.units *= kept;
      item.slots *= kept;
    }
  }
  return total;
}
