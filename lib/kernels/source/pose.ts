// asc: --initialMemory 1 --enable relaxed-simd
// Takes every node from its keys to its world matrix. lib/pose/kernel lays out the memory.
// Of relaxed SIMD it uses only multiply-add, which gives the same bits on every processor that can fuse it.

// A record of key rows holds the addresses of the two rows of keys around the time (u32 at 0 and 4), the fraction
// between them (f64 at 8), and five pairs of slerp coefficients (from 16). The first pair is the two linear weights.
const ROWS_BYTES: usize = 96;

// A node is eight u32: flags, the address of its parent's world matrix, then a record of key rows and an offset in a row
// for each of translation, rotation and scale. Its fixed matrix, its hinge's axis and room for its quaternion follow.
const NODE_BYTES: usize = 224;
const FIXED: usize = 32;
const AXIS: usize = 160;
const TURN: usize = 192;
const HAS_KEYS: u32 = 1;
const TRANSLATES: u32 = 2;
const HINGE: u32 = 4;
const SCALES: u32 = 8;
const AFTER_FIXED: u32 = 16;
const ONLY_TRANSLATION: u32 = 32;

// Up to this far below 1, the cosine between two keys lets five terms of the series give slerp to 1e-14.
const SERIES_REACH: f64 = -2e-3;

// sin(u a) / sin(a) is a power series in cos(a) - 1 whose coefficients depend on u alone (Eberly, 2011), so joints that
// share their key times share them, and slerp needs no trigonometry.
function prepareWeights(rows: usize): void {
  const u = load<f64>(rows, 8);
  const weights = f64x2(1 - u, u);
  const squares = f64x2.mul(weights, weights);
  let term = weights;
  v128.store(rows, term, 16);
  for (let i = 1; i < 5; i++) {
    const factor = f64x2.mul(f64x2.sub(squares, f64x2.splat(i * i)), f64x2.splat(1.0 / (i * (2 * i + 1))));
    term = f64x2.mul(term, factor);
    v128.store(rows + (i << 4), term, 16);
  }
}

function blend(rows: usize, offset: usize): f64 {
  return load<f64>(rows, 16) * load<f64>(load<u32>(rows) + offset) +
    load<f64>(rows, 24) * load<f64>(load<u32>(rows, 4) + offset);
}

function wideSlerpWeights(rows: usize, cosine: f64): v128 {
  const angle = Math.acos(cosine);
  const sine = Math.sqrt((1 - cosine) * (1 + cosine));
  return f64x2(Math.sin(load<f64>(rows, 16) * angle) / sine, Math.sin(load<f64>(rows, 24) * angle) / sine);
}

function low(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 0, 0);
}

function high(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 1);
}

function combine(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return f64x2.relaxed_madd(c, z, f64x2.relaxed_madd(b, y, f64x2.mul(a, x)));
}

function combineOnto(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128, onto: v128): v128 {
  return f64x2.relaxed_madd(c, z, f64x2.relaxed_madd(b, y, f64x2.relaxed_madd(a, x, onto)));
}

function multiply(out: usize, a: usize, b: usize): void {
  const a0 = v128.load(a);
  const a1 = v128.load(a, 16);
  const a2 = v128.load(a, 32);
  const a3 = v128.load(a, 48);
  const a4 = v128.load(a, 64);
  const a5 = v128.load(a, 80);
  const a6 = v128.load(a, 96);
  const a7 = v128.load(a, 112);
  for (let column: usize = 0; column < 128; column += 32) {
    const xy = v128.load(b + column);
    const zw = v128.load(b + column, 16);
    const x = inline.always(low(xy));
    const y = inline.always(high(xy));
    const z = inline.always(low(zw));
    const w = inline.always(high(zw));
    v128.store(out + column, inline.always(combineOnto(a0, x, a2, y, a4, z, f64x2.mul(a6, w))));
    v128.store(out + column, inline.always(combineOnto(a1, x, a3, y, a5, z, f64x2.mul(a7, w))), 16);
  }
}

/** An arc that only translates. */
function shift(out: usize, parent: usize, node: usize): void {
  const x = v128.load64_splat(node, FIXED + 96);
  const y = v128.load64_splat(node, FIXED + 104);
  const z = v128.load64_splat(node, FIXED + 112);
  const a7 = v128.load(parent, 112);
  const a6 = v128.load(parent, 96);
  const a5 = v128.load(parent, 80);
  const a4 = v128.load(parent, 64);
  const a3 = v128.load(parent, 48);
  const a2 = v128.load(parent, 32);
  const a1 = v128.load(parent, 16);
  const a0 = v128.load(parent);
  v128.store(out, inline.always(combineOnto(a1, x, a3, y, a5, z, a7)), 112);
  v128.store(out, inline.always(combineOnto(a0, x, a2, y, a4, z, a6)), 96);
  v128.store(out, a0);
  v128.store(out, a1, 16);
  v128.store(out, a2, 32);
  v128.store(out, a3, 48);
  v128.store(out, a4, 64);
  v128.store(out, a5, 80);
}

function turnHinge(node: usize): void {
  const half = blend(load<u32>(node, 16), load<u32>(node, 20)) / 2;
  const sine = Math.sin(half);
  v128.store(node, f64x2.mul(v128.load(node, AXIS), f64x2.splat(sine)), TURN);
  v128.store(node, f64x2(load<f64>(node, AXIS + 16) * sine, Math.cos(half)), TURN + 16);
}

/** By the series, unless `isWide`. False if the keys lie too far apart for that. */
function slerp(node: usize, isWide: bool): bool {
  const rows = load<u32>(node, 16);
  const offset = load<u32>(node, 20);
  const a = load<u32>(rows) + offset;
  const b = load<u32>(rows, 4) + offset;
  const azw = v128.load(a, 16);
  const axy = v128.load(a);
  const bzw = v128.load(b, 16);
  const bxy = v128.load(b);
  const halves = f64x2.relaxed_madd(axy, bxy, f64x2.mul(azw, bzw));
  const cosine = f64x2.add(halves, v128.shuffle<f64>(halves, halves, 1, 0));
  const d = f64x2.sub(f64x2.abs(cosine), f64x2(1, 1));
  let weights: v128;
  if (isWide) {
    weights = wideSlerpWeights(rows, f64x2.extract_lane(d, 0) + 1);
  } else {
    weights = f64x2.relaxed_madd(d, v128.load(rows, 80), v128.load(rows, 64));
    weights = f64x2.relaxed_madd(d, weights, v128.load(rows, 48));
    weights = f64x2.relaxed_madd(d, f64x2.relaxed_madd(d, weights, v128.load(rows, 32)), v128.load(rows, 16));
  }
  const from = inline.always(low(weights));
  const to = v128.xor(inline.always(high(weights)), v128.and(cosine, f64x2(-0.0, -0.0)));
  v128.store(node, f64x2.relaxed_madd(from, azw, f64x2.mul(to, bzw)), TURN + 16);
  v128.store(node, f64x2.relaxed_madd(from, axy, f64x2.mul(to, bxy)), TURN);
  return f64x2.extract_lane(d, 0) >= SERIES_REACH;
}

function poseJoint(out: usize, parent: usize, node: usize, flags: u32): void {
  // Each entry of the arc stands in both lanes, ready to multiply two rows of the parent at once.
  const w = v128.load64_splat(node, TURN + 24);
  const z = v128.load64_splat(node, TURN + 16);
  const y = v128.load64_splat(node, TURN + 8);
  const x = v128.load64_splat(node, TURN);
  const x2 = f64x2.add(x, x);
  const y2 = f64x2.add(y, y);
  const z2 = f64x2.add(z, z);
  const one = f64x2(1, 1);
  const xx = f64x2.mul(x, x2);
  const yy = f64x2.mul(y, y2);
  const zz = f64x2.mul(z, z2);
  const p0 = v128.load(parent, 112);
  const p1 = v128.load(parent, 96);
  const c2zw = v128.load(parent, 80);
  const c2xy = v128.load(parent, 64);
  const c1zw = v128.load(parent, 48);
  const c1xy = v128.load(parent, 32);
  const c0zw = v128.load(parent, 16);
  const c0xy = v128.load(parent);

  let a = v128.load64_splat(node, FIXED + 96);
  let b = v128.load64_splat(node, FIXED + 104);
  let c = v128.load64_splat(node, FIXED + 112);
  if (flags & AFTER_FIXED) a = b = c = f64x2(0, 0);
  if (flags & TRANSLATES) {
    const rows = load<u32>(node, 8);
    const offset = load<u32>(node, 12);
    a = f64x2.add(a, f64x2.splat(inline.always(blend(rows, offset))));
    b = f64x2.add(b, f64x2.splat(inline.always(blend(rows, offset + 8))));
    c = f64x2.add(c, f64x2.splat(inline.always(blend(rows, offset + 16))));
  }
  v128.store(out, inline.always(combineOnto(c0zw, a, c1zw, b, c2zw, c, p0)), 112);
  v128.store(out, inline.always(combineOnto(c0xy, a, c1xy, b, c2xy, c, p1)), 96);

  const xy2 = f64x2.mul(x, y2);
  const wz2 = f64x2.mul(w, z2);
  const xz2 = f64x2.mul(x, z2);
  const wy2 = f64x2.mul(w, y2);
  a = f64x2.sub(one, f64x2.add(yy, zz)), b = f64x2.add(xy2, wz2), c = f64x2.sub(xz2, wy2);
  v128.store(out, inline.always(combine(c0xy, a, c1xy, b, c2xy, c)));
  v128.store(out, inline.always(combine(c0zw, a, c1zw, b, c2zw, c)), 16);
  const yz2 = f64x2.mul(y, z2);
  const wx2 = f64x2.mul(w, x2);
  a = f64x2.sub(xy2, wz2), b = f64x2.sub(one, f64x2.add(xx, zz)), c = f64x2.add(yz2, wx2);
  v128.store(out, inline.always(combine(c0xy, a, c1xy, b, c2xy, c)), 32);
  v128.store(out, inline.always(combine(c0zw, a, c1zw, b, c2zw, c)), 48);
  a = f64x2.add(xz2, wy2), b = f64x2.sub(yz2, wx2), c = f64x2.sub(one, f64x2.add(xx, yy));
  v128.store(out, inline.always(combine(c0xy, a, c1xy, b, c2xy, c)), 64);
  v128.store(out, inline.always(combine(c0zw, a, c1zw, b, c2zw, c)), 80);
}

function scaleColumns(out: usize, rows: usize, offset: usize): void {
  for (let axis: usize = 0; axis < 3; axis++) {
    const factor = f64x2.splat(blend(rows, offset + axis * 8));
    const column = out + axis * 32;
    v128.store(column, f64x2.mul(v128.load(column), factor));
    v128.store(column, f64x2.mul(v128.load(column, 16), factor), 16);
  }
}

export function forwardPass(allRows: usize, rowsCount: usize, nodes: usize, nodeCount: usize, out: usize): void {
  for (let i: usize = 0; i < rowsCount; i++) prepareWeights(allRows + i * ROWS_BYTES);
  const end = nodes + nodeCount * NODE_BYTES;
  // The quaternions do not wait for each other, so in a short loop of their own the processor works on several at once.
  for (let node = nodes; node < end; node += NODE_BYTES) {
    const flags = load<u32>(node);
    if (flags & HINGE) turnHinge(node);
    else if (flags & HAS_KEYS && !inline.always(slerp(node, false))) slerp(node, true);
  }
  for (let node = nodes; node < end; node += NODE_BYTES, out += 128) {
    const flags = load<u32>(node);
    let parent: usize = load<u32>(node, 4);
    if (flags == ONLY_TRANSLATION) {
      inline.always(shift(out, parent, node));
      continue;
    }
    if ((flags & (HAS_KEYS | AFTER_FIXED)) != HAS_KEYS) {
      multiply(out, parent, node + FIXED);
      if (!(flags & HAS_KEYS)) continue;
      parent = out;
    }
    inline.always(poseJoint(out, parent, node, flags));
    if (flags & SCALES) scaleColumns(out, load<u32>(node, 24), load<u32>(node, 28));
  }
}
