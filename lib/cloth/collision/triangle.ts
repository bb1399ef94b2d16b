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
  const ax = points[a];
  const ay = points[a + 1];
  const az = points[a + 2];
  const ux = points[b] - ax;
  const uy = points[b + 1] - ay;
  const uz = points[b + 2] - az;
  const vx = points[c] - ax;
  const vy = points[c + 1] - ay;
  const vz = points[c + 2] - az;
  const px = query[q] - ax;
  const py = query[q + 1] - ay;
  const pz = query[q + 2] - az;
  const uu = ux * ux + uy * uy + uz * uz;
  const uv = ux * vx + uy * vy + uz * vz;
  const vv = vx * vx + vy * vy + vz * vz;
  const pu = px * ux + py * uy + pz * uz;
  const pv = px * vx + py * vy + pz * vz;
  const area = uu * vv - uv * uv;
  let s = (vv * pu - uv * pv) / area;
  let t = (uu * pv - uv * pu) / area;
  let r = 1 - s - t;
  if (!(r > 0 && s > 0 && t > 0)) {
    // The nearest point of each edge, and its squared distance less |p|².
    const ww = uu - 2 * uv + vv;
    const pw = pv - pu - uv + uu;
    const onU = pu <= 0 ? 0 : pu >= uu ? 1 : pu / uu;
    const toU = onU * (onU * uu - 2 * pu);
    const onV = pv <= 0 ? 0 : pv >= vv ? 1 : pv / vv;
    const toV = onV * (onV * vv - 2 * pv);
    const onW = pw <= 0 ? 0 : pw >= ww ? 1 : pw / ww;
    const toW = uu - 2 * pu + onW * (onW * ww - 2 * pw);
    if (toU <= toV && toU <= toW) r = 1 - onU, s = onU, t = 0;
    else if (toV <= toW) r = 1 - onV, s = 0, t = onV;
    else r = 0, s = 1 - onW, t = onW;
  }
  const x = px - s * ux - t * vx;
  const y = py - s * uy - t * vy;
  const z = pz - s * uz - t * vz;
  out[0] = r, out[1] = s, out[2] = t;
  out[OFFSET] = x, out[OFFSET + 1] = y, out[OFFSET + 2] = z;
  return x * x + y * y + z * z;
}

/** Writes a triangle's unit normal by winding to `out`, or NaN if it has no area. */
export function normalOf(points: Float64Array, a: number, b: number, c: number, out: Float64Array): void {
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2];
  const vx = points[c] - points[a];
  const vy = points[c + 1] - points[a + 1];
  const vz = points[c + 2] - points[a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const length = Math.sqrt(x * x + y * y + z * z);
  out[0] = x / length, out[1] = y / length, out[2] = z / length;
}
