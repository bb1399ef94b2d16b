// The inner loop of the cloth solver, in 64-bit numbers and without fused multiply-add, so every machine gets the
// same bits. A vertex takes 32 bytes (x, y, z, 0), and vertex references are byte offsets into such an array.

const VERTEX: usize = 32;
const PANEL: usize = 4 * VERTEX;
// A panel's values start with the six entries below its diagonal and its four inverse pivots.
const HEAD: usize = 80;

function scaled(vector: v128, factor: usize): v128 {
  return f64x2.mul(vector, v128.load64_splat(factor));
}

function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

function add(at: usize, vector: v128): void {
  v128.store(at, f64x2.add(v128.load(at), vector));
}

function subtract(at: usize, vector: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), vector));
}

/** Solves a panel's 4x4 unit triangle for the two lanes at `x`. */
function forwardTriangle(head: usize, x: usize): void {
  const a = v128.load(x);
  const b = f64x2.sub(v128.load(x, 32), scaled(a, head));
  const c = f64x2.sub(f64x2.sub(v128.load(x, 64), scaled(a, head + 8)), scaled(b, head + 16));
  const d = f64x2.sub(f64x2.sub(v128.load(x, 96), scaled(a, head + 24)), scaled(b, head + 32));
  v128.store(x, b, 32);
  v128.store(x, c, 64);
  v128.store(x, f64x2.sub(d, scaled(c, head + 40)), 96);
}

/** Divides by the pivots, subtracts the sums over the rows below, and solves the transposed triangle. */
function backwardTriangle(head: usize, x: usize, s0: v128, s1: v128, s2: v128, s3: v128): void {
  const d = f64x2.sub(scaled(v128.load(x, 96), head + 72), s3);
  const c = f64x2.sub(f64x2.sub(scaled(v128.load(x, 64), head + 64), s2), scaled(d, head + 40));
  const b0 = f64x2.sub(f64x2.sub(scaled(v128.load(x, 32), head + 56), s1), scaled(d, head + 32));
  const b = f64x2.sub(b0, scaled(c, head + 16));
  const a0 = f64x2.sub(f64x2.sub(scaled(v128.load(x), head + 48), s0), scaled(d, head + 24));
  v128.store(x, f64x2.sub(f64x2.sub(a0, scaled(c, head + 8)), scaled(b, head)));
  v128.store(x, b, 32);
  v128.store(x, c, 64);
  v128.store(x, d, 96);
}

/** Adds a vertex's fourth number into its z, and clears it. */
function foldZ(x: usize): void {
  v128.store(x, f64x2(load<f64>(x, 16) + load<f64>(x, 24), 0), 16);
}

/** Solves L D Lᵀ x = b in place, for the three coordinates in one pass over the factor each way. */
export function solve(panels: usize, counts: usize, rows: usize, values: usize, x: usize): void {
  for (let panel: usize = 0; panel < panels; panel++) {
    const own = x + panel * PANEL;
    inline.always(foldZ(own));
    inline.always(foldZ(own + 32));
    inline.always(foldZ(own + 64));
    inline.always(foldZ(own + 96));
    inline.always(forwardTriangle(values, own));
    inline.always(forwardTriangle(values, own + 16));
    values += HEAD;
    // Crossing x and y, and leaving z as two partial sums, keeps every lane busy with one shuffle a row.
    const p0 = v128.load(own), p1 = v128.load(own, 32), p2 = v128.load(own, 64), p3 = v128.load(own, 96);
    const x0y1 = v128.shuffle<f64>(p0, p1, 0, 3), y0x1 = v128.shuffle<f64>(p0, p1, 1, 2);
    const x2y3 = v128.shuffle<f64>(p2, p3, 0, 3), y2x3 = v128.shuffle<f64>(p2, p3, 1, 2);
    const z01 = lows(v128.load(own, 16), v128.load(own, 48)), z23 = lows(v128.load(own, 80), v128.load(own, 112));
    const end = rows + load<usize>(counts + panel * 4) * 4;
    for (; rows < end; rows += 4, values += 32) {
      const row = x + load<usize>(rows);
      const l01 = v128.load(values), l23 = v128.load(values, 16);
      const xy = f64x2.add(f64x2.mul(l01, x0y1), f64x2.mul(l23, x2y3));
      const yx = f64x2.add(f64x2.mul(l01, y0x1), f64x2.mul(l23, y2x3));
      const zz = f64x2.add(f64x2.mul(l01, z01), f64x2.mul(l23, z23));
      v128.store(row, f64x2.sub(v128.load(row), f64x2.add(xy, v128.shuffle<f64>(yx, yx, 1, 0))));
      v128.store(row, f64x2.sub(v128.load(row, 16), zz), 16);
    }
  }
  const zero = f64x2.splat(0);
  for (let panel = panels; panel > 0;) {
    panel--;
    let x01 = zero, x23 = zero, y01 = zero, y23 = zero, z01 = zero, z23 = zero;
    const first = rows - load<usize>(counts + panel * 4) * 4;
    while (rows > first) {
      rows -= 4;
      values -= 32;
      const row = x + load<usize>(rows);
      const l01 = v128.load(values), l23 = v128.load(values, 16);
      const xx = v128.load64_splat(row), yy = v128.load64_splat(row, 8), zz = v128.load64_splat(row, 16);
      x01 = f64x2.add(x01, f64x2.mul(l01, xx));
      x23 = f64x2.add(x23, f64x2.mul(l23, xx));
      y01 = f64x2.add(y01, f64x2.mul(l01, yy));
      y23 = f64x2.add(y23, f64x2.mul(l23, yy));
      z01 = f64x2.add(z01, f64x2.mul(l01, zz));
      z23 = f64x2.add(z23, f64x2.mul(l23, zz));
    }
    values -= HEAD;
    const own = x + panel * PANEL;
    inline.always(backwardTriangle(values, own, lows(x01, y01), highs(x01, y01), lows(x23, y23), highs(x23, y23)));
    inline.always(
      backwardTriangle(values, own + 16, lows(z01, zero), highs(z01, zero), lows(z23, zero), highs(z23, zero)),
    );
  }
}

function pullEdges(pairs: usize, ends: usize, weights: usize, y: usize, out: usize, unit: bool): void {
  const tiny = f64x2.splat(1e-280);
  for (const end = ends + pairs * 16; ends < end; ends += 16, weights += 16) {
    const a = load<usize>(ends), b = load<usize>(ends, 4), c = load<usize>(ends, 8), d = load<usize>(ends, 12);
    const first = f64x2.sub(v128.load(y + a), v128.load(y + b));
    const second = f64x2.sub(v128.load(y + c), v128.load(y + d));
    const firstZ = load<f64>(y + a, 16) - load<f64>(y + b, 16);
    const secondZ = load<f64>(y + c, 16) - load<f64>(y + d, 16);
    let z = f64x2(firstZ, secondZ);
    let weight = v128.load(weights);
    if (unit) {
      const p = f64x2.mul(first, first), q = f64x2.mul(second, second);
      const squared = f64x2.add(f64x2.add(lows(p, q), highs(p, q)), f64x2.mul(z, z));
      weight = f64x2.div(weight, f64x2.sqrt(f64x2.pmax(squared, tiny)));
    }
    z = f64x2.mul(z, weight);
    const p = f64x2.mul(first, lows(weight, weight)), q = f64x2.mul(second, highs(weight, weight));
    const pz = f64x2.extract_lane(z, 0), qz = f64x2.extract_lane(z, 1);
    inline.always(add(out + a, p));
    store<f64>(out + a, load<f64>(out + a, 16) + pz, 16);
    inline.always(subtract(out + b, p));
    store<f64>(out + b, load<f64>(out + b, 16) - pz, 16);
    inline.always(add(out + c, q));
    store<f64>(out + c, load<f64>(out + c, 16) + qz, 16);
    inline.always(subtract(out + d, q));
    store<f64>(out + d, load<f64>(out + d, 16) - qz, 16);
  }
}

/** For each edge, two at a time: adds weight × (y_a − y_b) at a and subtracts it at b. */
export function addEdges(pairs: usize, ends: usize, weights: usize, y: usize, out: usize): void {
  inline.always(pullEdges(pairs, ends, weights, y, out, false));
}

/** The local step: as `addEdges`, with each edge scaled to length 1. */
export function addEdgeDirections(pairs: usize, ends: usize, weights: usize, y: usize, out: usize): void {
  inline.always(pullEdges(pairs, ends, weights, y, out, true));
}

/** Adds Lᵀ diag(scales) L y, with each row of L y first scaled to length 1 if `unit`. */
export function addCurvatures(
  count: usize,
  starts: usize,
  columns: usize,
  weights: usize,
  scales: usize,
  y: usize,
  out: usize,
  unit: bool,
): void {
  for (let row: usize = 0; row < count; row++) {
    let scale = load<f64>(scales + row * 8);
    if (scale == 0) continue;
    const first = load<usize>(starts + row * 4), end = load<usize>(starts + row * 4, 4);
    const centre = v128.load(y + row * VERTEX), centreZ = v128.load(y + row * VERTEX, 16);
    let xy = f64x2.splat(0), z = xy, total: f64 = 0;
    for (let k = first; k < end; k++) {
      const other = y + load<usize>(columns + k * 4);
      xy = f64x2.add(xy, scaled(f64x2.sub(centre, v128.load(other)), weights + k * 8));
      z = f64x2.add(z, scaled(f64x2.sub(centreZ, v128.load(other, 16)), weights + k * 8));
      total += load<f64>(weights + k * 8);
    }
    if (unit) {
      const squares = f64x2.add(f64x2.mul(xy, xy), f64x2.mul(z, z));
      scale /= sqrt<f64>(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + 1e-24);
    }
    xy = f64x2.mul(xy, f64x2.splat(scale));
    z = f64x2.mul(z, f64x2.splat(scale));
    inline.always(add(out + row * VERTEX, f64x2.mul(xy, f64x2.splat(total))));
    inline.always(add(out + row * VERTEX + 16, f64x2.mul(z, f64x2.splat(total))));
    for (let k = first; k < end; k++) {
      const other = out + load<usize>(columns + k * 4);
      inline.always(subtract(other, scaled(xy, weights + k * 8)));
      inline.always(subtract(other + 16, scaled(z, weights + k * 8)));
    }
  }
}

/** linear −= residual: what the coming solve does to the linear terms. */
export function consume(count: usize, linear: usize, residual: usize): void {
  for (let at: usize = 0; at < count * VERTEX; at += VERTEX) {
    inline.always(subtract(linear + at, v128.load(residual + at)));
    inline.always(subtract(linear + at + 16, v128.load(residual + at, 16)));
  }
}

function advanceLanes(at: usize, step: v128, drag: v128, u: usize, y: usize, linear: usize, change: usize): void {
  const delta = v128.load(change + at);
  const velocity = f64x2.add(v128.load(u + at), delta);
  v128.store(u + at, velocity);
  inline.always(add(y + at, f64x2.mul(delta, step)));
  v128.store(change + at, f64x2.sub(v128.load(linear + at), f64x2.mul(velocity, drag)));
}

/** u += change and y += h × change; then `change` starts the next residual, as linear − drag × u. */
export function advance(count: usize, h: f64, drags: usize, u: usize, y: usize, linear: usize, change: usize): void {
  const step = f64x2.splat(h);
  for (let vertex: usize = 0; vertex < count; vertex++) {
    const drag = v128.load64_splat(drags + vertex * 8);
    inline.always(advanceLanes(vertex * VERTEX, step, drag, u, y, linear, change));
    inline.always(advanceLanes(vertex * VERTEX + 16, step, drag, u, y, linear, change));
  }
}
