import type { Vec3 } from "../../math/vector.ts";
import type { Obstacle } from "./contacts.ts";

// ProjectiveFriction's margins, in metres. Scenes are tuned to them.
const PLANE_MARGIN = 0.015;
const SPHERE_MARGIN = 0.01;

/** By a square root, which is the same on every machine; `Math.hypot` need not be. */
function unit([x, y, z]: Vec3): Vec3 {
  const length = Math.sqrt(x * x + y * y + z * z);
  return [x / length, y / length, z / length];
}

/** A half space. The normal points to the free side. */
export function planeObstacle(material: number, [px, py, pz]: Vec3, normal: Vec3): Obstacle {
  const [nx, ny, nz] = unit(normal);
  return {
    touch({ positions: x, free }, contacts) {
      for (let n = 0; n < free.length; n++) {
        const i = free[n];
        const height = (x[3 * i] - px) * nx + (x[3 * i + 1] - py) * ny + (x[3 * i + 2] - pz) * nz;
        if (height < PLANE_MARGIN) contacts.add(i, material, nx, ny, nz);
      }
    },
  };
}

/** A turn about an axis, in radians a second, after a time. */
export interface Spin {
  axis: Vec3;
  speed: number;
  start: number;
}

/** A solid ball, which may spin in place. */
export function sphereObstacle(material: number, [cx, cy, cz]: Vec3, radius: number, spin?: Spin): Obstacle {
  const [ax, ay, az] = spin ? unit(spin.axis) : [0, 0, 0];
  return {
    touch({ positions, free, time }, contacts) {
      const speed = spin && time > spin.start ? spin.speed * radius : 0;
      for (let n = 0; n < free.length; n++) {
        const i = free[n];
        let x = positions[3 * i] - cx;
        let y = positions[3 * i + 1] - cy;
        let z = positions[3 * i + 2] - cz;
        const length = Math.sqrt(x * x + y * y + z * z);
        // The very centre has no normal.
        if (length >= radius + SPHERE_MARGIN || length === 0) continue;
        x /= length, y /= length, z /= length;
        const wx = speed * (ay * z - az * y);
        const wy = speed * (az * x - ax * z);
        const wz = speed * (ax * y - ay * x);
        contacts.add(i, material, x, y, z, wx, wy, wz);
      }
    },
  };
}

/** Axis and sign of each face, in the order that settles ties. */
const FACES = [[1, 1], [1, -1], [0, -1], [0, 1], [2, 1], [2, -1]];

/** A solid box along the axes, from its lowest corner. */
export function boxObstacle(material: number, corner: Vec3, size: Vec3): Obstacle {
  return {
    touch({ positions, free }, contacts) {
      for (const i of free) {
        let nearest = FACES[0];
        let least = Infinity;
        for (let f = 0; f < FACES.length && least >= 0; f++) {
          const axis = FACES[f][0];
          const x = positions[3 * i + axis];
          const depth = FACES[f][1] > 0 ? corner[axis] + size[axis] - x : x - corner[axis];
          if (depth < least) least = depth, nearest = FACES[f];
        }
        if (least < 0) continue;
        const [axis, sign] = nearest;
        contacts.add(i, material, axis === 0 ? sign : 0, axis === 1 ? sign : 0, axis === 2 ? sign : 0);
      }
    },
  };
}
