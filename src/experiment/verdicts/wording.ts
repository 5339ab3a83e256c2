// A model and its settings in a line each, for headings.
import { counted, printable } from '../../text/wording.js';
import { positionsOf } from '../../model/network.js';
import { meanServers, traitsOf, type Model } from '../../model/records.js';
import { figure } from '../../text/figures.js';
import type { Settings } from '../../execution/options.js';

const MOST_SHIFTS = 14;

/** `Spare parts: 12 buffers, 2 servers`. What a sweep varies is left out. */
export function describeModel(model: Model, varied: readonly string[] = []): string {
  const { name, buffers, servers, teams, visibility } = model;
  let staff = counted(servers.first(0), 'server');
  if (teams.size > 0)
    staff = `${figure(meanServers(model))} servers${servers.size > 1 ? ' on average' : ''} in ${counted(teams.size, 'team')}`;
  else if (servers.size > MOST_SHIFTS) staff = `${figure(meanServers(model))} servers on average`;
  else if (servers.size > 1) staff = `servers in shifts of ${servers.join(', ')}`;
  const facts = [
    counted(buffers.size, 'buffer'),
    !varied.some((path) => path.endsWith('servers')) && staff,
    !varied.includes('visibility') && visibility === 'always' && 'contents visible',
  ];
  return `${printable(name)}: ${facts.filter(Boolean).join(', ')}`;
}

/** `20 replications of 10,000 slots after a warm-up of 1,000, seed 1` */
export function describeSettings({ replications, horizon, warmup, seed, estimator }: Settings): string {
  const start = warmup > 0 ? `after a warm-up of ${counted(warmup, 'slot')}` : 'with no warm-up';
  const costs = estimator === 'conditional' ? ', conditional estimator' : '';
  return `${counted(replications, 'replication')} of ${counted(horizon, 'slot')} ${start}, seed ${seed}${costs}`;
}

/** `85123A (white lantern)`, or the name alone. Neither is made printable. */
export function describeBuffer(model: Model, name: string): string {
  const { description } = traitsOf(model)[positionsOf(model).get(name)!];
  return description === '' || description === name ? name : `${name} (${description})`;
}
