import { combine, highs, less, lows, swapped, VERTEX } from "./lanes";

const PANEL: usize = 4 * VERTEX;
// A panel's values start with the six entries below its diagonal and its four inverse pivots.
const HEAD: usize = 80;

/** from − vector × the low lane of `factors`. */
function lessLow(from: v128, vector: v128, factors: v128): v128 {
  return less(from, vector, lows(factors, factors));
}

/** from − vector × the high lane of `factors`. */
function lessHigh(from: v128, vector: v128, factors: v128): v128 {
  return less(from, vector, highs(factors, factors));
}

/** from − a × b − c × d. */
function lessBoth(from: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return less(less(from, a, b), c, d);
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

/** Solves L D Lᵀ x = b in place, for the three coordinates in one pass over the factor each way, two rows at a time. */
export function solve(panels: usize, counts: usize, rows: usize, values: usize, x: usize): void {
  for (let panel: usize = 0; panel < panels; panel++) {
    const own = x + panel * PANEL;
    const t01 = v128.load(values);
    const t23 = v128.load(values, 16);
    const t45 = v128.load(values, 32);
    const p0 = v128.load(own);
    const z0 = folded(own + 16);
    const p1 = lessLow(v128.load(own, 32), p0, t01);
    const z1 = lessLow(folded(own + 48), z0, t01);
    const p2 = lessLow(lessHigh(v128.load(own, 64), p0, t01), p1, t23);
    const z2 = lessLow(lessHigh(folded(own + 80), z0, t01), z1, t23);
    const p3 = lessHigh(lessLow(lessHigh(v128.load(own, 96), p0, t23), p1, t45), p2, t45);
    const z3 = lessHigh(lessLow(lessHigh(folded(own + 112), z0, t23), z1, t45), z2, t45);
    const z01 = lows(z0, z1);
    const z23 = lows(z2, z3);
    v128.store(own, z01, 16);
    v128.store(own, p1, 32);
    v128.store(own, z23, 48);
    v128.store(own, p2, 64);
    v128.store(own, p3, 96);
    values += HEAD;
    // Crossing x and y, and leaving z as two partial sums, keeps every lane busy with one shuffle a row.
    const x0y1 = v128.shuffle<f64>(p0, p1, 0, 3);
    const y0x1 = v128.shuffle<f64>(p0, p1, 1, 2);
    const x2y3 = v128.shuffle<f64>(p2, p3, 0, 3);
    const y2x3 = v128.shuffle<f64>(p2, p3, 1, 2);
    const end = rows + load<usize>(counts + panel * 4) * 4;
    for (; rows < end; rows += 8, values += 64) {
      const both = load<u64>(rows);
      const row = <usize> both;
      const next = <usize> (both >> 32);
      const l01 = v128.load(values);
      const l23 = v128.load(values, 16);
      v128.store(
        row,
        f64x2.sub(lessBoth(v128.load(row), l01, x0y1, l23, x2y3), swapped(combine(l01, y0x1, l23, y2x3))),
      );
      v128.store(row, lessBoth(v128.load(row, 16), l01, z01, l23, z23), 16);
      const m01 = v128.load(values, 32);
      const m23 = v128.load(values, 48);
      v128.store(
        next,
        f64x2.sub(lessBoth(v128.load(next), m01, x0y1, m23, x2y3), swapped(combine(m01, y0x1, m23, y2x3))),
      );
      v128.store(next, lessBoth(v128.load(next, 16), m01, z01, m23, z23), 16);
    }
  }
  const zero = f64x2.splat(0);
  for (let panel = panels; panel > 0;) {
    panel--;
    const own = x + panel * PANEL;
    const z01 = v128.load(own, 16);
    const z23 = v128.load(own, 48);
    let x0y1 = zero;
    let x2y3 = zero;
    let y0x1 = zero;
    let y2x3 = zero;
    let sum01 = zero;
    let sum23 = zero;
    const first = rows - load<usize>(counts + panel * 4) * 4;
    const p0 = v128.load(own);
    while (rows > first) {
      rows -= 8;
      values -= 64;
      const both = load<u64>(rows);
      const row = <usize> both;
      const next = <usize> (both >> 32);
      let m = v128.load(values, 32);
      let l = v128.load(values);
      const xy = v128.load(row);
      const yx = swapped(xy);
      const zz = v128.load(row, 16);
      const nextXy = v128.load(next);
      const nextYx = swapped(nextXy);
      const nextZz = v128.load(next, 16);
      x0y1 = f64x2.add(x0y1, combine(l, xy, m, nextXy));
      y0x1 = f64x2.add(y0x1, combine(l, yx, m, nextYx));
      sum01 = f64x2.add(sum01, combine(l, zz, m, nextZz));
      m = v128.load(values, 48), l = v128.load(values, 16);
      x2y3 = f64x2.add(x2y3, combine(l, xy, m, nextXy));
      y2x3 = f64x2.add(y2x3, combine(l, yx, m, nextYx));
      sum23 = f64x2.add(sum23, combine(l, zz, m, nextZz));
    }
    values -= HEAD;
    const d01 = v128.load(values, 48);
    const d23 = v128.load(values, 64);
    const l01 = v128.load(values);
    const l23 = v128.load(values, 16);
    const l45 = v128.load(values, 32);
    const r01 = f64x2.sub(f64x2.mul(z01, d01), sum01);
    const r23 = f64x2.sub(f64x2.mul(z23, d23), sum23);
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
