import { positionsOf } from '../../model/network.js';
import { onceFor, type Model } from '../../model/records.js';
import type { Skills } from '../../ranking/matching.js';

/** A model's teams as flat arrays. A model without teams has one, which serves all. */
export interface Staffing {
  /** By team. */
  readonly shifts: readonly Int32Array[];
  readonly skills: Skills;
}

export const staffingOf = onceFor((model: Model): Staffing => {
  const { size } = model.buffers;
  const teams = model.teams.isEmpty() ? [{ servers: model.servers, serves: undefined }] : model.teams.toArray();
  const reach = (team: number): number => teams[team].serves?.size ?? size;
  const able = Array.from({ length: size }, (): number[] => []);
  // Specialists first, which leaves the flexible free for what only they can do.
  for (const team of [...teams.keys()].sort((a, b) => reach(a) - reach(b))) {
    const served = teams[team].serves?.map((name) => positionsOf(model).get(name)!) ?? able.keys();
    for (const buffer of served) able[buffer].push(team);
  }
  const [groups, teamsOf] = [new Map<string, number>(), [] as number[][]];
  const groupOf = Int32Array.from(able, (own) => {
    if (!groups.has(own.join())) groups.set(own.join(), teamsOf.push(own) - 1);
    return groups.get(own.join())!;
  });
  return { shifts: teams.map(({ servers }) => Int32Array.from(servers)), skills: { groupOf, teamsOf } };
});
