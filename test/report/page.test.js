import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { buildModel, changeModel, compare, sweep, version } from '../../src/index.js';
import { reportPage } from '../../src/report/html/page.js';
import { backorder, example, scratch } from '../support/command.js';
import { CASES, modelOf, QUICK, SHOWN_NAMES } from './cases.js';

async function read(result) {
  const source = await reportPage(result);
  const { document } = parseHTML(source);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map(({ textContent }) => textContent.replace(/\s+/g, ' ').trim());
  return { result, source, all, texts, text: (selector) => texts(selector).join(' ') };
}

const pages = {};
const pageOf = (name) => (pages[name] ??= CASES[name]().then(read));

/** Two buffers that each get one unit in every slot, and one server. Taking turns costs 1 + 2 a slot, or 2 + 1. */
const clockwork = (holdingCosts = [1, 1], capacity = 'unlimited') =>
  buildModel({
    servers: 1,
    buffers: holdingCosts.map((holdingCost, at) => ({
      name: 'xy'[at],
      holdingCost,
      capacity,
      arrivals: { probability: 1 },
    })),
  });

describe('the sections are those that the run supports, in reading order', () => {
  const EVERY = ['costs', 'differences', 'breakdown', 'timeline', 'index', 'visits'];
  const without = (...ids) => EVERY.filter((id) => !ids.includes(id));
  const NETWORK = EVERY.toSpliced(1, 1, 'waits', 'network', 'teams');
  const SECTIONS = {
    'one rule': without('differences'),
    'a replay': EVERY.toSpliced(2, 0, 'waits'),
    'due dates': EVERY.toSpliced(2, 0, 'waits'),
    'a network of hostile names': NETWORK,
    'a network of long names': NETWORK,
    'one slot': without('timeline', 'visits'),
    'a short run': without('differences'),
    'no cost': ['costs', 'visits'],
    'no servers': without('differences', 'visits'),
    'a sweep of servers': ['total', 'sweep', 'points'],
    'a sweep of shifts': ['total', 'sweep', 'points'],
  };

  test.each(Object.keys(CASES))('%s', async (name) => {
    const warn = vi.spyOn(console, 'warn');
    onTestFinished(() => warn.mockRestore());
    const { all, text, source, result } = await pageOf(name);
    const middle = SECTIONS[name] ?? (result.command === 'sweep' ? ['sweep', 'points'] : EVERY);
    expect(all('section').map(({ id }) => id)).toEqual(['verdict', ...middle, 'inputs']);
    expect(text('#verdict .lead, #verdict li')).toBe([...result.verdict, ...result.notices].join(' '));
    expect(text('#inputs')).toContain(`backorder-sim ${version}`);
    expect(source).not.toMatch(/NaN|Infinity|undefined|\bnull\b|\bfalse\b|\[object/);
    expect(Buffer.byteLength(source)).toBeLessThan(500_000);
    for (const chart of all('[role=img]')) expect(chart.getAttribute('aria-label')).toMatch(/\d/);
    expect(warn).not.toHaveBeenCalled();
  });

  test('no timeline without its rows', async () => {
    const { all } = await read(await compare(clockwork(), { ...QUICK, timeline: false }));
    expect(all('#timeline').length).toBe(0);
  });

  test('no index where it is too large to tabulate', async () => {
    const buffers = [{ name: 'bulk', holdingCost: 1, capacity: 1e9, arrivals: { rate: 3 }, batch: { mean: 1e8 } }];
    const { all } = await read(
      await compare(buildModel({ servers: 1, buffers }), { ...QUICK, rules: ['round-robin'] }),
    );
    expect(all('#costs')).toHaveLength(1);
    expect(all('#index').length).toBe(0);
  });

  test('no interval from one replication', async () => {
    expect((await pageOf('one replication')).text('main')).not.toMatch(/±|95% interval/);
  });

  test('a replay has intervals for its differences alone, and no bound', async () => {
    const { text } = await pageOf('a replay');
    expect(text('header')).toMatch(/Replay of recorded orders.* days of recorded demand/);
    expect(text('section:not(#verdict):not(#differences)')).not.toMatch(/±|95% interval|bound|λ|replication|warm-up/);
    expect(text('#differences')).toMatch('95% interval');
    expect(text('#differences')).not.toMatch(/bound|λ|replication|warm-up/);
  });

  test('no bound and no λ* where none holds', async () => {
    const { text } = await pageOf('no bound');
    expect(text('#costs, #index')).not.toMatch(/bound|λ/);
    expect(text('#index')).toContain('Units waiting');
  });

  test('an infinite index is put in words', async () => {
    expect((await pageOf('an infinite index')).text('#index figcaption')).toMatch(
      /discontinued ?The index is infinite/,
    );
  });
});

describe('the page claims no more than the run shows', () => {
  test('a short run does not beat the bound', async () => {
    const { result, text, all } = await pageOf('a short run');
    expect(result.summary[0].gap_to_bound).toBeLessThan(-0.2);
    expect(text('#costs')).toContain('The lower bound is not drawn');
    expect(text('#costs table')).not.toMatch(/Above the bound|-\d/);
    expect(all('#costs g[stroke-dasharray]').length).toBe(0);
    expect((await pageOf('spare parts')).all('#costs .wide g[stroke-dasharray]').length).toBe(1);
  });

  test('relaxed is never the winner', async () => {
    const model = modelOf(['a', 'b', 'c', 'd', 'e']);
    const options = { ...QUICK, rules: ['relaxed', 'random'] };
    const { result, texts, text } = await read(await compare(model, options));
    expect(result.summary[0].cost_per_slot).toBeLessThan(result.summary[1].cost_per_slot);
    expect(texts('#costs tbody bdi')).toEqual(['random', 'relaxed (yardstick)']);
    expect(text('#breakdown figcaption, #visits figcaption')).not.toContain('relaxed');
    const swept = await read(await sweep(model, { ...options, vary: { servers: [1, 2] } }));
    expect(swept.texts('#points small')).toEqual(['random', 'random']);
  });

  test('a tie is called a tie', async () => {
    const options = { ...QUICK, rules: ['round-robin', 'oldest-first', 'random'] };
    const { text } = await read(await compare(clockwork(), options));
    expect(text('#differences p')).toContain('cannot be told from zero: oldest-first.');
    const swept = await read(await sweep(clockwork(), { ...options, vary: { servers: [1] } }));
    expect(swept.texts('#points small')).toEqual(['round-robin and oldest-first, tied']);
  });

  test('it says when it shows only a part', async () => {
    const large = await pageOf('10,000 buffers');
    expect(large.text('#breakdown')).toContain('the 12 costliest of 10,000 buffers');
    expect(large.text('#inputs')).toContain('the first 20 of 10,000');
    const { text } = await pageOf('a sweep of 2,000 points');
    expect(text('#sweep')).toContain('4 of the 10 combinations of demand');
    expect(text('#points')).toContain('40 of 2,000 points');
  });
});

describe('against a hand trace', () => {
  test('round robin visits by turns, and first finds a buffer empty', async () => {
    const options = { horizon: 5, warmup: 0, replications: 1, rules: ['round-robin'] };
    const { all } = await read(await compare(clockwork(), options));
    const cells = all('#visits .wide rect').sort((a, b) => a.getAttribute('x') - b.getAttribute('x'));
    const top = cells[0].getAttribute('y');
    expect(cells.map((cell) => cell.getAttribute('y') === top)).toEqual([true, false, true, false, true]);
    expect(cells.map((cell) => cell.getAttribute('fill') === 'white')).toEqual([true, false, false, false, false]);
    // Slots 1 to 5 cost 0, 2, 3, 3 and 3.
    expect(all('#timeline [role=img]')[0].getAttribute('aria-label')).toContain('round-robin 11.');
  });

  test('a buffer is due where h t (t + 1) / 2 reaches λ*', async () => {
    // With holding costs 1 and 2 and each visited every second slot, λ* is 2: the dearer's index at age 1.
    const { text, texts } = await read(await compare(clockwork([1, 2]), QUICK));
    expect(text('#index .legend')).toBe('λ*, 2 a visit');
    expect(texts('#index figcaption')).toEqual(['yDue at age 1', 'xDue at age 2']);
  });

  test('the bottleneck is the stage with the greatest load, and names in the network stay text', async () => {
    // One unit enters in each slot, and half come round again. So two pass each stage, of which the second clears three.
    const { text, all } = await pageOf('a network of hostile names');
    expect(text('#network p')).toMatch(/The bottleneck is ".*img src=x.*6[67]%/);
    expect(all('script, img')).toHaveLength(0);
  });

  test('the waits of units that are served by turns, with their due date', async () => {
    const model = changeModel(clockwork(), { 'buffers[*].dueWithin': 1 });
    const { texts, text } = await read(await compare(model, { ...QUICK, rules: ['round-robin'] }));
    // Each visit clears one unit that waited one slot, and one that waited two.
    expect(texts('#waits tbody td')).toEqual(['50%', expect.stringMatching(/^99/), '1', '2', '2']);
    expect(text('#waits .legend')).toContain('Due within 1 slot');
  });

  test('buffers that are never visited are named', async () => {
    const { texts } = await pageOf('no servers');
    expect(texts('#never-visited li')[0]).toBe(
      'whittle leaves 5 buffers waiting, with 100% of its cost: "e", "d", "c", "b" and "a".',
    );
    expect((await pageOf('one rule')).texts('#never-visited')).toEqual([]);
  });
});

test('each of a dozen rules has a colour of its own, in every chart', async () => {
  const { all, texts } = await pageOf('a dozen rules');
  const colours = (selector, attribute) => all(selector).map((mark) => mark.getAttribute(attribute));
  const [rules, keys] = [texts('#costs tbody bdi'), colours('#costs tbody rect', 'fill')];
  const colourOf = (rule) => keys[rules.indexOf(rule)];
  expect(new Set(keys).size).toBe(12);
  expect(colours('#costs .wide rect', 'stroke')).toEqual(keys);
  expect(colours('#differences .wide circle', 'stroke')).toEqual(
    rules.filter((rule) => rule !== 'whittle').map(colourOf),
  );
  expect(colours('#timeline .legend path', 'stroke')).toEqual(texts('#timeline .legend li').map(colourOf));
  expect(colours('#timeline .wide [aria-label=line]', 'stroke')).toEqual(keys.toReversed());
  expect(colours('#visits .wide [aria-label=rect]', 'stroke')).toEqual(keys.slice(0, 2));
});

test('names stay text', async () => {
  const { all, texts, source } = await pageOf('hostile names');
  expect(all('script, img').length).toBe(0);
  expect(source).not.toMatch(/<script|<img|<!--|[^\P{Cc}\n]|\u202e/u);
  expect(texts('h1')).toEqual([SHOWN_NAMES[0]]);
  expect(texts('#inputs tbody bdi')).toEqual(SHOWN_NAMES);
});

test('the command writes the same bytes in another folder, time zone and language, on other threads', () => {
  const [first, second] = [
    [1, {}],
    [2, { TZ: 'Asia/Tokyo', LC_ALL: 'de_DE.UTF-8' }],
  ].map(([threads, env]) => {
    const out = scratch();
    const args = ['compare', example('spare-parts.yaml'), '--horizon', 1500, '--threads', threads, '--out', out];
    expect(backorder(args, { env: { ...process.env, ...env } }).status).toBe(0);
    return readFileSync(join(out, 'report.html'), 'utf8');
  });
  expect(first).toContain('Spare parts desk');
  expect(second).toBe(first);
});
