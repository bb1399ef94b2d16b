/** Tests of a corner against an ear that one polygon may take before its remainder is left as a fan. */
const WORK = 2e7;

/**
 * Triangles for a concave polygon, as `corners.length - 2` triples of places in `corners`. Undefined if the fan from
 * its first corner covers it properly.
 */
export function triangulate(positions: Float32Array, corners: ArrayLike<number>): number[] | undefined {
  const count = corners.length, normal = [0, 0, 0];
  const at = (corner: number, axis: number): number =>
    positions[corners[corner] * 3 + axis % 3] - positions[corners[0] * 3 + axis % 3];
  const areaAbout = (axis: number, a: number, b: number, c: number): number =>
    (at(b, axis + 1) - at(a, axis + 1)) * (at(c, axis + 2) - at(a, axis + 2)) -
    (at(b, axis + 2) - at(a, axis + 2)) * (at(c, axis + 1) - at(a, axis + 1));
  for (let axis = 0; axis < 3; axis++) for (let i = 2; i < count; i++) normal[axis] += areaAbout(axis, 0, i - 1, i);
  const sizes = normal.map(Math.abs), axis = sizes.indexOf(Math.max(...sizes)), sign = Math.sign(normal[axis]);
  const area = (a: number, b: number, c: number): number => sign * areaAbout(axis, a, b, c);

  const left = Array.from(corners, (_, i) => i), triangles: number[] = [];
  if (left.every((i) => i < 2 || !(area(0, i - 1, i) < 0))) return undefined;
  const coincide = (a: number, b: number): boolean =>
    at(a, axis + 1) === at(b, axis + 1) && at(a, axis + 2) === at(b, axis + 2);
  for (let i = 0, misses = 0, work = 0; left.length > 3 && misses < left.length && work < WORK; work += left.length) {
    const [a, b, c] = [0, 1, 2].map((step) => left[(i + step) % left.length]);
    // A hole is joined to the outline by an edge that is walked both ways, so corners may coincide.
    const intrudes = (p: number): boolean =>
      area(a, b, p) >= 0 && area(b, c, p) >= 0 && area(c, a, p) >= 0 && ![a, b, c].some((q) => coincide(p, q));
    if (area(a, b, c) > 0 && !left.some(intrudes)) {
      triangles.push(a, b, c);
      left.splice((i + 1) % left.length, 1);
      misses = 0;
    } else misses++;
    i = (i + 1) % left.length;
  }
  for (let i = 2; i < left.length; i++) triangles.push(left[0], left[i - 1], left[i]);
  return triangles;
}

/** Whether the two triangles of a quad's fan face the same way: the common case, told without allocating. */
function isPlainQuad(p: Float32Array, a: number, b: number, c: number, d: number): boolean {
  let bc = 0, cd = 0, bd = 0, cc = 0;
  for (let axis = 0; axis < 3; axis++) {
    const origin = p[a * 3 + axis];
    const toB = p[b * 3 + axis] - origin, toC = p[c * 3 + axis] - origin, toD = p[d * 3 + axis] - origin;
    bc += toB * toC;
    cd += toC * toD;
    bd += toB * toD;
    cc += toC * toC;
  }
  return bc * cd >= bd * cc;
}

/**
 * Splits anew the polygons that a fan does not cover. `polygons` holds the first corner and the number of corners of
 * each fan. `lists` are indices for each triangle corner, the vertices' first; all are changed alike.
 */
export function mendFans(positions: Float32Array, polygons: Uint32Array, lists: Uint32Array[]): void {
  const [triangles] = lists;
  const outline = (list: Uint32Array, start: number, length: number): number[] =>
    Array.from({ length }, (_, i) => list[start + (i < 3 ? i : i * 3 - 4)]);
  for (let i = 0; i < polygons.length; i += 2) {
    const at = polygons[i], count = polygons[i + 1];
    if (count === 4 && isPlainQuad(positions, triangles[at], triangles[at + 1], triangles[at + 2], triangles[at + 5])) {
      continue;
    }
    const places = triangulate(positions, outline(triangles, at, count));
    if (!places) continue;
    for (const list of lists) {
      const corners = outline(list, at, count);
      list.set(places.map((place) => corners[place]), at);
    }
  }
}
