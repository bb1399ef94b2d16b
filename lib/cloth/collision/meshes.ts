import { TriangleTree } from "./bvh.ts";
import type { ContactQuery, Contacts, Obstacle } from "./contacts.ts";

/** A triangle mesh as plain arrays. */
export interface CollisionMesh {
  positions: ArrayLike<number>;
  triangles: ArrayLike<number>;
}

function touchTree(tree: TriangleTree, material: number, reach: number, velocities: Float64Array) {
  return ({ positions, free }: ContactQuery, contacts: Contacts) => {
    const { normal } = tree;
    for (let n = 0; n < free.length; n++) {
      if (tree.nearest(positions, 3 * free[n], reach) === Infinity) continue;
      const wx = tree.blend(velocities, 0);
      const wy = tree.blend(velocities, 1);
      const wz = tree.blend(velocities, 2);
      contacts.add(free[n], material, normal[0], normal[1], normal[2], wx, wy, wz);
    }
  };
}

/** A still mesh. It holds cloth within `reach` of either side, along the nearest triangle's normal. */
export function meshObstacle(material: number, { positions, triangles }: CollisionMesh, reach: number): Obstacle {
  const tree = new TriangleTree(positions, triangles);
  return { touch: touchTree(tree, material, reach, new Float64Array(positions.length)) };
}

/** Poses of one mesh at even times. */
export interface MeshSequence {
  first: CollisionMesh;
  count: number;
  interval: number;
  read(index: number): ArrayLike<number>;
}

/** The time of the last step that starts by `end`, summed as the solver's clock is. */
function lastStepBy(end: number, step: number): number {
  let time = 0;
  while (time + step <= end) time += step;
  return time;
}

/** A mesh that moves linearly from pose to pose. Only the two poses in use are in memory. */
export function sequenceObstacle(material: number, sequence: MeshSequence, reach: number): Obstacle {
  const { first, count, interval } = sequence;
  const end = (count - 1) * interval;
  const tree = new TriangleTree(first.positions, first.triangles);
  const velocities = new Float64Array(tree.points.length);
  const touch = touchTree(tree, material, reach, velocities);
  let key = 0;
  let stopped = false;
  const move = ({ time, step }: ContactQuery) => {
    stopped = time > end;
    // The mesh stays where the last step before the end left it, which a resumed run has to work out again.
    if (stopped) time = lastStepBy(end, step);
    while (time > (key + 1) * interval) key++;
    const from = sequence.read(key);
    const to = sequence.read(key + 1);
    const share = (time - key * interval) / interval;
    for (let i = 0; i < velocities.length; i++) {
      tree.points[i] = from[i] + share * (to[i] - from[i]);
      velocities[i] = stopped ? 0 : (to[i] - from[i]) / interval;
    }
    tree.refit();
  };
  return {
    touch(probe, contacts) {
      if (!stopped) move(probe);
      touch(probe, contacts);
    },
  };
}
