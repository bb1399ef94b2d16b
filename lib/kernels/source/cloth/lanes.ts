// A vertex takes 32 bytes (x, y, z, 0), and vertex references are byte offsets into an array of those.
export const VERTEX: usize = 32;

export function scaled(vector: v128, factor: usize): v128 {
  return f64x2.mul(vector, v128.load64_splat(factor));
}

export function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

export function swapped(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

/** from + a × b. */
export function plus(from: v128, a: v128, b: v128): v128 {
  return f64x2.relaxed_madd(a, b, from);
}

/** from − a × b. */
export function less(from: v128, a: v128, b: v128): v128 {
  return f64x2.relaxed_nmadd(a, b, from);
}

/** a × b + c × d. */
export function combine(a: v128, b: v128, c: v128, d: v128): v128 {
  return plus(f64x2.mul(c, d), a, b);
}

export function add(at: usize, xy: v128, z: v128): void {
  v128.store(at, f64x2.add(v128.load(at), xy));
  v128.store(at, f64x2.add(v128.load(at, 16), z), 16);
}

export function subtract(at: usize, xy: v128, z: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), xy));
  v128.store(at, f64x2.sub(v128.load(at, 16), z), 16);
}
