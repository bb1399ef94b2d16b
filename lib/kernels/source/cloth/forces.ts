import { add, highs, less, lows, plus, scaled, subtract, VERTEX } from "./lanes";

function pullEdges(pairs: usize, ends: usize, weights: usize, y: usize, out: usize, unit: bool): void {
  const tiny = f64x2.splat(1e-200);
  const zero = f64x2.splat(0);
  for (const end = ends + pairs * 12; ends < end; ends += 12, weights += 16) {
    const a = load<usize>(ends);
    const b = load<usize>(ends, 4);
    const c = load<usize>(ends, 8);
    const hub = v128.load(y + a);
    const hubZ = v128.load(y + a, 16);
    const first = f64x2.sub(hub, v128.load(y + b));
    const second = f64x2.sub(hub, v128.load(y + c));
    let z = f64x2.sub(lows(hubZ, hubZ), lows(v128.load(y + b, 16), v128.load(y + c, 16)));
    let weight = v128.load(weights);
    if (unit) {
      const p = f64x2.mul(first, first);
      const q = f64x2.mul(second, second);
      const squared = plus(f64x2.add(lows(p, q), highs(p, q)), z, z);
      // Unlike w / √s, this lets the division and the root start together.
      const safe = f64x2.pmax(squared, tiny);
      weight = f64x2.mul(f64x2.div(weight, safe), f64x2.sqrt(safe));
    }
    z = f64x2.mul(z, weight);
    const p = f64x2.mul(first, lows(weight, weight));
    const q = f64x2.mul(second, highs(weight, weight));
    const pz = lows(z, zero);
    const qz = highs(z, zero);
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
    const first = load<usize>(starts + row * 4);
    const end = load<usize>(starts + row * 4, 4);
    const centre = v128.load(y + row * VERTEX);
    const centreZ = v128.load(y + row * VERTEX, 16);
    let xy = f64x2.splat(0);
    let z = xy;
    let total: f64 = 0;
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
  const step = f64x2.splat(h);
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < count * VERTEX; at += VERTEX, drags += 8) {
    const drag = v128.load64_splat(drags);
    const xy = v128.load(change + at);
    const z = lows(v128.load(change + at, 16), zero);
    const speedXy = f64x2.add(v128.load(u + at), xy);
    const speedZ = f64x2.add(v128.load(u + at, 16), z);
    v128.store(u + at, speedXy);
    v128.store(u + at, speedZ, 16);
    v128.store(y + at, plus(v128.load(y + at), xy, step));
    v128.store(y + at, plus(v128.load(y + at, 16), z, step), 16);
    v128.store(change + at, less(v128.load(linear + at), speedXy, drag));
    v128.store(change + at, less(v128.load(linear + at, 16), speedZ, drag), 16);
  }
}
