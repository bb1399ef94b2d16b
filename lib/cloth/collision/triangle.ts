/** Indices into the result of `nearestPoint`: three corner weights, then the way from the nearest point to the query. */
export const OFFSET = 3;

/**
 * The squared distance from a point to the triangle whose corners start at a, b and c in `points`. Writes the weights
 * of the nearest point, which are exactly 0 on an edge, and the offset from it, to `out`.
 */
export function nearestPoint(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  query: Float64Array,
  q: number,
  out: Float64Array,
): number {
  const ax = points[a], ay = points[a + 1], az = points[a + 2];
  const ux = points[b] - ax, uy = points[b + 1] - ay, uz = points[b + 2] - az;
  const vx = points[c] - ax, vy = points[c + 1] - ay, vz = points[c + 2] - az;
  const px = query[q] - ax, py = query[q + 1] - ay, pz = query[q + 2] - az;
  const uu = ux * ux + uy * uy + uz * uz, uv = ux * vx + uy * vy + uz * vz, vv = vx * vx + vy * vy + vz * vz;
  const pu = px * ux + py * uy + pz * uz, pv = px * vx + py * vy + pz * vz;
  const area = uu * vv - uv * uv;
  let s = (vv * pu - uv * pv) / area, t = (uu * pv - uv * pu) / area, r = 1 - s - t;
  if (!(r > 0 && s > 0 && t > 0)) {
    // The nearest point of each edge, and its squared distance less |p|².
    const ww = uu - 2 * uv + vv, pw = pv - pu - uv + uu;
    const onU = pu <= 0 ? 0 : pu >= uu ? 1 : pu / uu, toU = onU * (onU * uu - 2 * pu);
    const onV = pv <= 0 ? 0 : pv >= vv ? 1 : pv / vv, toV = onV * (onV * vv - 2 * pv);
    const onW = pw <= 0 ? 0 : pw >= ww ? 1 : pw / ww, toW = uu - 2 * pu + onW * (onW * ww - 2 * pw);
    if (toU <= toV && toU <= toW) r = 1 - onU, s = onU, t = 0;
    else if (toV <= toW) r = 1 - onV, s = 0, t = onV;
    else r = 0, s = 1 - onW, t = onW;
  }
  const x = px - s * ux - t * vx, y = py - s * uy - t * vy, z = pz - s * uz - t * vz;
  out[0] = r, out[1] = s, out[2] = t;
  out[OFFSET] = x, out[OFFSET + 1] = y, out[OFFSET + 2] = z;
  return x * x + y * y + z * z;
}

/** Writes a triangle's unit normal by winding to `out`, or NaN if it has no area. */
export function normalOf(points: Float64Array, a: number, b: number, c: number, out: Float64Array): void {
  const ux = points[b] - points[a], uy = points[b + 1] - points[a + 1], uz = points[b + 2] - points[a + 2];
  const vx = points[c] - points[a], vy = points[c + 1] - points[a + 1], vz = points[c + 2] - points[a + 2];
  const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
  const length = Math.sqrt(x * x + y * y + z * z);
  out[0] = x / length, out[1] = y / length, out[2] = z / length;
}
