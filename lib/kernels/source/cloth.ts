// asc: --initialMemory 1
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

function swapped(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

/** a × b + c × d. */
function combine(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

function add(at: usize, xy: v128, z: v128): void {
  v128.store(at, f64x2.add(v128.load(at), xy));
  v128.store(at, f64x2.add(v128.load(at, 16), z), 16);
}

function subtract(at: usize, xy: v128, z: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), xy));
  v128.store(at, f64x2.sub(v128.load(at, 16), z), 16);
}

/** from − vector × the low lane of `factors`. */
function lessLow(from: v128, vector: v128, factors: v128): v128 {
  return f64x2.sub(from, f64x2.mul(vector, lows(factors, factors)));
}

/** from − vector × the high lane of `factors`. */
function lessHigh(from: v128, vector: v128, factors: v128): v128 {
  return f64x2.sub(from, f64x2.mul(vector, highs(factors, factors)));
}

/** Solves the transpose of a panel's unit triangle for two lanes, into `x`. */
function backwardTriangle(x: usize, l01: v128, l23: v128, l45: v128, a: v128, b: v128, c: v128, d: v128): void {
  c = lessHigh(c, d, l45);
  b = lessLow(lessLow(b, d, l45), c, l23);
  v128.store(x, lessLow(lessHigh(lessHigh(a, d, l23), c, l01), b, l01));
  v128.store(x, b, 32);
  v128.store(x, c, 64);
  v128.store(x, d, 96);
}

/** The sum of the two lanes at `at`, in both lanes. */
function folded(at: usize): v128 {
  const parts = v128.load(at);
  return f64x2.add(parts, swapped(parts));
}

/** Solves L D Lᵀ x = b in place, for the three coordinates in one pass over the factor each way. */
export function solve(panels: usize, counts: usize, rows: usize, values: usize, x: usize): void {
  for (let panel: usize = 0; panel < panels; panel++) {
    const own = x + panel * PANEL;
    const t01 = v128.load(values), t23 = v128.load(values, 16), t45 = v128.load(values, 32);
    const p0 = v128.load(own), z0 = folded(own + 16);
    const p1 = lessLow(v128.load(own, 32), p0, t01), z1 = lessLow(folded(own + 48), z0, t01);
    const p2 = lessLow(lessHigh(v128.load(own, 64), p0, t01), p1, t23);
    const z2 = lessLow(lessHigh(folded(own + 80), z0, t01), z1, t23);
    const p3 = lessHigh(lessLow(lessHigh(v128.load(own, 96), p0, t23), p1, t45), p2, t45);
    const z3 = lessHigh(lessLow(lessHigh(folded(own + 112), z0, t23), z1, t45), z2, t45);
    const z01 = lows(z0, z1), z23 = lows(z2, z3);
    v128.store(own, z01, 16);
    v128.store(own, p1, 32);
    v128.store(own, z23, 48);
    v128.store(own, p2, 64);
    v128.store(own, p3, 96);
    values += HEAD;
    // Crossing x and y, and leaving z as two partial sums, keeps every lane busy with one shuffle a row.
    const x0y1 = v128.shuffle<f64>(p0, p1, 0, 3), y0x1 = v128.shuffle<f64>(p0, p1, 1, 2);
    const x2y3 = v128.shuffle<f64>(p2, p3, 0, 3), y2x3 = v128.shuffle<f64>(p2, p3, 1, 2);
    const end = rows + load<usize>(counts + panel * 4) * 4;
    for (; rows < end; rows += 4, values += 32) {
      const row = load<usize>(rows), l01 = v128.load(values), l23 = v128.load(values, 16);
      const xy = f64x2.add(combine(l01, x0y1, l23, x2y3), swapped(combine(l01, y0x1, l23, y2x3)));
      inline.always(subtract(row, xy, combine(l01, z01, l23, z23)));
    }
  }
  const zero = f64x2.splat(0);
  for (let panel = panels; panel > 0;) {
    panel--;
    const own = x + panel * PANEL;
    const z01 = v128.load(own, 16), z23 = v128.load(own, 48);
    let x0y1 = zero, x2y3 = zero, y0x1 = zero, y2x3 = zero, sum01 = zero, sum23 = zero;
    const first = rows - load<usize>(counts + panel * 4) * 4;
    const p0 = v128.load(own);
    while (rows > first) {
      rows -= 4;
      values -= 32;
      const row = load<usize>(rows), l01 = v128.load(values), l23 = v128.load(values, 16);
      const xy = v128.load(row), yx = swapped(xy), zz = v128.load(row, 16);
      x0y1 = f64x2.add(x0y1, f64x2.mul(l01, xy));
      x2y3 = f64x2.add(x2y3, f64x2.mul(l23, xy));
      y0x1 = f64x2.add(y0x1, f64x2.mul(l01, yx));
      y2x3 = f64x2.add(y2x3, f64x2.mul(l23, yx));
      sum01 = f64x2.add(sum01, f64x2.mul(l01, zz));
      sum23 = f64x2.add(sum23, f64x2.mul(l23, zz));
    }
    values -= HEAD;
    const d01 = v128.load(values, 48), d23 = v128.load(values, 64);
    const l01 = v128.load(values), l23 = v128.load(values, 16), l45 = v128.load(values, 32);
    const r01 = f64x2.sub(f64x2.mul(z01, d01), sum01), r23 = f64x2.sub(f64x2.mul(z23, d23), sum23);
    const a = f64x2.sub(f64x2.mul(p0, lows(d01, d01)), lows(x0y1, y0x1));
    const b = f64x2.sub(f64x2.mul(v128.load(own, 32), highs(d01, d01)), highs(y0x1, x0y1));
    const c = f64x2.sub(f64x2.mul(v128.load(own, 64), lows(d23, d23)), lows(x2y3, y2x3));
    const d = f64x2.sub(f64x2.mul(v128.load(own, 96), highs(d23, d23)), highs(y2x3, x2y3));
    inline.always(backwardTriangle(own, l01, l23, l45, a, b, c, d));
    inline.always(
      backwardTriangle(own + 16, l01, l23, l45, lows(r01, r01), highs(r01, r01), lows(r23, r23), highs(r23, r23)),
    );
  }
}

function pullEdges(pairs: usize, ends: usize, weights: usize, y: usize, out: usize, unit: bool): void {
  const tiny = f64x2.splat(1e-280), zero = f64x2.splat(0);
  for (const end = ends + pairs * 12; ends < end; ends += 12, weights += 16) {
    const a = load<usize>(ends), b = load<usize>(ends, 4), c = load<usize>(ends, 8);
    const hub = v128.load(y + a), hubZ = v128.load(y + a, 16);
    const first = f64x2.sub(hub, v128.load(y + b)), second = f64x2.sub(hub, v128.load(y + c));
    let z = f64x2.sub(lows(hubZ, hubZ), lows(v128.load(y + b, 16), v128.load(y + c, 16)));
    let weight = v128.load(weights);
    if (unit) {
      const p = f64x2.mul(first, first), q = f64x2.mul(second, second);
      const squared = f64x2.add(f64x2.add(lows(p, q), highs(p, q)), f64x2.mul(z, z));
      weight = f64x2.div(weight, f64x2.sqrt(f64x2.pmax(squared, tiny)));
    }
    z = f64x2.mul(z, weight);
    const p = f64x2.mul(first, lows(weight, weight)), q = f64x2.mul(second, highs(weight, weight));
    const pz = lows(z, zero), qz = highs(z, zero);
    inline.always(add(out + a, f64x2.add(p, q), f64x2.add(pz, qz)));
    inline.always(subtract(out + b, p, pz));
    inline.always(subtract(out + c, q, qz));
  }
}

/** For pairs of edges from a to b and to c: adds weight × (y_a − y_b) at a and subtracts it at b, and so for c. */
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
    inline.always(add(out + row * VERTEX, f64x2.mul(xy, f64x2.splat(total)), f64x2.mul(z, f64x2.splat(total))));
    for (let k = first; k < end; k++) {
      const other = out + load<usize>(columns + k * 4);
      inline.always(subtract(other, scaled(xy, weights + k * 8), scaled(z, weights + k * 8)));
    }
  }
}

/** linear −= residual: what the coming solve does to the linear terms. */
export function consume(count: usize, linear: usize, residual: usize): void {
  for (let at: usize = 0; at < count * VERTEX; at += VERTEX) {
    inline.always(subtract(linear + at, v128.load(residual + at), v128.load(residual + at, 16)));
  }
}

/** u += change and y += h × change; then `change` starts the next residual, as linear − drag × u. */
export function advance(count: usize, h: f64, drags: usize, u: usize, y: usize, linear: usize, change: usize): void {
  const step = f64x2.splat(h), zero = f64x2.splat(0);
  for (let at: usize = 0; at < count * VERTEX; at += VERTEX, drags += 8) {
    const drag = v128.load64_splat(drags), xy = v128.load(change + at), z = lows(v128.load(change + at, 16), zero);
    const speedXy = f64x2.add(v128.load(u + at), xy), speedZ = f64x2.add(v128.load(u + at, 16), z);
    v128.store(u + at, speedXy);
    v128.store(u + at, speedZ, 16);
    v128.store(y + at, f64x2.add(v128.load(y + at), f64x2.mul(xy, step)));
    v128.store(y + at, f64x2.add(v128.load(y + at, 16), f64x2.mul(z, step)), 16);
    v128.store(change + at, f64x2.sub(v128.load(linear + at), f64x2.mul(speedXy, drag)));
    v128.store(change + at, f64x2.sub(v128.load(linear + at, 16), f64x2.mul(speedZ, drag)), 16);
  }
}
