import { describe, expect, test } from 'vitest';
import { parseChange, parseServers, parseVariation } from '../../src/cli/values.js';
import { InputError } from '../../src/input/input-error.js';
import { buildModel } from '../../src/model/build.js';
import { changeModel } from '../../src/model/changes.js';
import { column, faultsOf } from './load.js';

const defaults = { holdingCost: 1, capacity: 9 };
const buffers = [
  { name: 'pick', arrivals: { rate: { 'mon-fri': 2, sat: 0.1 } }, sendTo: 'pack' },
  { name: '007', arrivals: { probability: [0.1, 0.25] } },
  { name: 'pack', count: 2 },
];
const teams = [
  { name: 'pickers', servers: 2, serves: ['pick', '007'] },
  { name: 'packers', servers: { 'mon-fri': 1 }, serves: ['pack'] },
];
const plain = buildModel({ servers: 3, defaults, buffers });
const staffed = buildModel({ teams, defaults, buffers });

/** As the command does for each --set. */
const set = (model, ...flags) => changeModel(model, Object.fromEntries(flags.map(parseChange)));
const shifts = ({ teams }) => teams.map(({ servers }) => servers).toJS();
const WEEK = [1, 1, 1, 1, 1, 0, 0];

describe('--set', () => {
  test.each([
    ['teams[0].servers=5', [[5], WEEK]],
    ['teams["packers"].servers=3,3,0', [[2], [3, 3, 0]]],
    ['teams[packers].servers=sat:1,sun:2', [[2], [0, 0, 0, 0, 0, 1, 2]]],
    ['teams.packers.servers.fri-sat=4', [[2], [1, 1, 1, 1, 4, 4, 0]]],
    ['teams[0].servers.sun=0', [[2, 2, 2, 2, 2, 2, 0], WEEK]],
    ['teams[*].servers=7', [[7], [7]]],
  ])('%s', (flag, expected) => expect(shifts(set(staffed, flag))).toEqual(expected));

  test.each([
    ['defaults.clearLimit=4', 'clearLimit', [4, 4, 4, 4]],
    ['buffers["pack"].dueWithin=2', 'dueWithin', [Infinity, Infinity, 2, 2]],
    ['buffers[*].patience=3', 'patience', [3, 3, 3, 3]],
    ['buffers.pick.changeover=2', 'changeover', [2, 0, 0, 0]],
    ['defaults.changeoverCost=2.5', 'changeoverCost', [2.5, 2.5, 2.5, 2.5]],
    ['buffers["007"].description=Bolts: M8 #2', 'description', ['', 'Bolts: M8 #2', '', '']],
    ['buffers["007"].arrivals.rate=[1, 2]', 'cycle', [[2, 2, 2, 2, 2, 0.1, 0], [1, 2], [], []]],
    ['buffers["pick"].arrivals.rate=sat:1,sun:0.5', 'cycle', [[0, 0, 0, 0, 0, 1, 0.5], [0.1, 0.25], [], []]],
    ['buffers["007"].arrivals.probability[1]=1', 'cycle', [[2, 2, 2, 2, 2, 0.1, 0], [0.1, 1], [], []]],
    ['demand=3', 'cycle', [[6, 6, 6, 6, 6, 0.3, 0], [0.3, 0.75], [], []]],
  ])('%s', (flag, field, expected) => expect(column(set(staffed, flag), field)).toEqual(expected));

  test.each([
    ['buffers["pack"].sendTo=007', { '007': 1 }],
    ['buffers["pack"].sendTo={007: 0.5}', { '007': 0.5 }],
    ['buffers["pack"].sendTo=007:0.5,pick:0.1', { '007': 0.5, pick: 0.1 }],
    ['buffers["pack"].sendTo["007"]=0.2', { '007': 0.2 }],
  ])('%s', (flag, shares) => expect(Object.fromEntries(set(plain, flag).buffers.last().sendTo)).toEqual(shares));

  test('labels, a first day, skills and whole teams', () => {
    const changed = set(staffed, 'slot=day', 'currency=€', 'start=2026-03-07', 'teams[1].serves=pack,007');
    expect([changed.slot, changed.currency, changed.start]).toEqual(['day', '€', '2026-03-07']);
    expect(changed.teams.last().toJS()).toMatchObject({
      servers: [0, 0, 1, 1, 1, 1, 1],
      serves: ['pack-1', 'pack-2', '007'],
    });
    expect(shifts(set(plain, 'teams=[{ name: 1, servers: 4 }]'))).toEqual([[4]]);
  });

  test('one copy of a count can be changed, and is still sent to and served', () => {
    const changed = set(staffed, 'buffers["pack-2"].clearLimit=1');
    expect(changed.toJS()).toEqual(staffed.setIn(['buffers', 3, 'clearLimit'], 1).toJS());
  });

  test('a late cost passes over the buffers with no due date', () => {
    expect(column(set(plain, 'buffers[*].lateCost=5', 'buffers["007"].dueWithin=2'), 'lateCost')).toEqual([0, 5, 0, 0]);
  });

  test.each([
    [staffed, 'servers=3', /^servers=3: the model has teams.* teams\["pickers"\]\.servers/],
    [staffed, 'teams["packer"].servers=3', /^teams\["packer"\].servers=3: no team is named .* Did you mean "packers"/],
    [staffed, 'teams[2].servers=3', /there is no team 2, as positions start at 0/],
    [staffed, 'teams[0].server=3', /Did you mean servers/],
    [staffed, 'teams["packers"].servers=-1', /^teams\["packers"\].servers=-1: teams\[1\].servers is -1, but/],
    [plain, 'teams[0].servers=3', /the model has no teams. Change servers instead/],
    [plain, 'servers=mon-fry:3', /^servers=.*: servers has the day "mon-fry", but must name weekdays/],
    [plain, 'servers.sta=3', /^servers.sta=3: servers has the day "sta"/],
    [plain, 'clearLimit=3', /Did you mean buffers\[\*\].clearLimit/],
    [plain, 'defaults.clearLimit=0', /^defaults.clearLimit=0: defaults.clearLimit is 0, but must be a whole number/],
    [plain, 'buffers[*].clearLimit=2.5', /^buffers\[\*\].clearLimit=2.5: .* \(3 buffers have this fault\.\)$/],
    [plain, 'defaults.lateCost=5', /^defaults.lateCost=5: .* without a dueWithin. Add one/],
    [plain, 'buffers[*].lateCost=5', /^buffers\[\*\].lateCost=5: .* without a dueWithin. Add one.*\(3 buffers/],
    [plain, 'buffers["007"].lateCost=5', /^buffers\["007"\].lateCost=5: buffer "007": lateCost is 5, .* dueWithin/],
    [plain, 'buffers["007"].arrivals.probability.sat=1', /probability is a list by slot/],
    [plain, 'buffers["pick"].sendTo.007=0.1', /add up to 1.1/],
    [plain, 'buffers["pack"].sendTo=pick', /a loop with no way out/],
    [plain, 'demand=5', /buffer "007" from 0.25 to 1.25, past 1. Keep demand at 4 or less/],
  ])('wrong change %# is refused in one line', (model, flag, message) => {
    expect(() => set(model, flag)).toThrow(InputError);
    expect(() => set(model, flag)).toThrow(message);
    expect(() => set(model, flag)).not.toThrow(/\n/);
  });

  test("does not hide the file's own late cost with no due date", async () => {
    const text = JSON.stringify({ servers: 1, defaults, buffers: [{ ...buffers[1], lateCost: 2 }] });
    expect(await faultsOf(text, { set: { 'defaults.visitCost': 1 } })).toMatch(/^shop.yaml:1: .* without a dueWithin/);
  });
});

test.each([
  ['teams["packers"].servers=1..5:2', [1, 3, 5]],
  ['servers=mon-fri:3,mon-sat:2', [{ 'mon-fri': 3 }, { 'mon-sat': 2 }]],
  ['servers={mon-fri:3,sat:1},[3,0],2', [{ 'mon-fri': 3, sat: 1 }, [3, 0], 2]],
  ['defaults.arrivals.rate=0.5..1:0.25', [0.5, 0.75, 1]],
  ['defaults.clearLimit=1..2,unlimited', [1, 2, 'unlimited']],
  ['buffers["a"].sendTo=007,1.10,{007:0.5}', ['007', '1.10', { '007': 0.5 }]],
  ['buffers["a"].sendTo.name=0..1:0.5', [0, 0.5, 1]],
  ['start=2026-03-02,2026-03-03', ['2026-03-02', '2026-03-03']],
])('--vary %s', (flag, values) => expect(parseVariation(flag)[1]).toEqual(values));

test('--servers takes a number, shifts or weekdays', () => {
  const week = { 'mon-fri': 3, sat: 1 };
  const texts = ['2', '3,3,0', 'mon-fri:3,sat:1', '{ mon-fri: 3, sat: 1 }'];
  expect(texts.map(parseServers)).toEqual([2, [3, 3, 0], week, week]);
  expect(() => parseServers('mon,tue:3')).toThrow('each day or range needs its number');
  expect(() => parseServers('sat:1,sat:2')).toThrow('names "sat" twice');
  expect(() => parseServers('sat:x')).toThrow('--servers: sat is "x", but must be a plain number');
});

test("a model keeps none of the caller's lists and objects", () => {
  const [servers, batch] = [[3, 0], { sizes: { 2: 1 } }];
  const first = changeModel(plain, { servers, 'defaults.batch': batch });
  servers[0] = 9;
  batch.sizes[5] = 1;
  expect(changeModel(first, { currency: 'EUR' }).toJS()).toEqual({ ...first.toJS(), currency: 'EUR' });
});

test('a value that is no data is refused as input', () => {
  const loop = [];
  loop.push(loop);
  for (const servers of [() => 1, new Map([['sat', 1]]), loop]) {
    expect(() => changeModel(plain, { servers })).toThrow(InputError);
    expect(() => buildModel({ servers, defaults, buffers })).toThrow(InputError);
  }
});
