// asc: --initialMemory 1
// Morphs, skinning and vertex caches on packed xyz triples. There is no fused multiply-add, so every machine gets the
// same bits. Arrays of triples have 16 spare bytes at the end, as a vertex is loaded and stored four floats wide.

const BLOCK: usize = 192;

function addScaled(sum: v128, vector: v128, factor: v128): v128 {
  return f32x4.add(sum, f32x4.mul(vector, factor));
}

function lane(v: v128, i: i32): v128 {
  return i == 0
    ? v128.shuffle<f32>(v, v, 0, 0, 0, 0)
    : i == 1
    ? v128.shuffle<f32>(v, v, 1, 1, 1, 1)
    : i == 2
    ? v128.shuffle<f32>(v, v, 2, 2, 2, 2)
    : v128.shuffle<f32>(v, v, 3, 3, 3, 3);
}

/** The columns of a matrix applied to a point. */
function apply(c0: v128, c1: v128, c2: v128, c3: v128, point: v128): v128 {
  const xy = f32x4.add(f32x4.mul(c0, inline.always(lane(point, 0))), f32x4.mul(c1, inline.always(lane(point, 1))));
  return f32x4.add(xy, addScaled(c3, c2, inline.always(lane(point, 2))));
}

function divided(point: v128): v128 {
  return f32x4.div(point, inline.always(lane(point, 3)));
}

/** out = matrix * source, for `count` vertices. */
export function transform(out: usize, source: usize, count: i32, matrix: usize, projective: bool): void {
  const c0 = v128.load(matrix), c1 = v128.load(matrix, 16), c2 = v128.load(matrix, 32), c3 = v128.load(matrix, 48);
  for (; count > 0; count--, source += 12, out += 12) {
    const point = inline.always(apply(c0, c1, c2, c3, v128.load(source)));
    v128.store(out, projective ? inline.always(divided(point)) : point);
  }
}

/** from = (1 - fraction) * from + fraction * to. */
export function blend(from: usize, to: usize, bytes: usize, fraction: f32): void {
  const rest = f32x4.splat(<f32> 1 - fraction), share = f32x4.splat(fraction);
  for (const end = from + bytes; from < end; from += 16, to += 16) {
    v128.store(from, addScaled(f32x4.mul(v128.load(from), rest), v128.load(to), share));
  }
}

/**
 * out = base + the weighted offsets, in blocks of 16 vertices, whose sums stay in registers. For each block `lists`
 * holds a count and then the byte offset into `weights` of each target that moves it; `offsets` holds those blocks.
 */
export function morph(out: usize, base: usize, blocks: i32, lists: usize, offsets: usize, weights: usize): void {
  for (; blocks > 0; blocks--, base += BLOCK, out += BLOCK) {
    let s0 = v128.load(base), s1 = v128.load(base, 16), s2 = v128.load(base, 32), s3 = v128.load(base, 48);
    let s4 = v128.load(base, 64), s5 = v128.load(base, 80), s6 = v128.load(base, 96), s7 = v128.load(base, 112);
    let s8 = v128.load(base, 128), s9 = v128.load(base, 144), s10 = v128.load(base, 160), s11 = v128.load(base, 176);
    const end = lists + 4 + load<u32>(lists) * 4;
    for (lists += 4; lists < end; lists += 4, offsets += BLOCK) {
      const value = load<f32>(weights + load<u32>(lists));
      if (value == 0) continue;
      const weight = f32x4.splat(value);
      s0 = addScaled(s0, v128.load(offsets), weight);
      s1 = addScaled(s1, v128.load(offsets, 16), weight);
      s2 = addScaled(s2, v128.load(offsets, 32), weight);
      s3 = addScaled(s3, v128.load(offsets, 48), weight);
      s4 = addScaled(s4, v128.load(offsets, 64), weight);
      s5 = addScaled(s5, v128.load(offsets, 80), weight);
      s6 = addScaled(s6, v128.load(offsets, 96), weight);
      s7 = addScaled(s7, v128.load(offsets, 112), weight);
      s8 = addScaled(s8, v128.load(offsets, 128), weight);
      s9 = addScaled(s9, v128.load(offsets, 144), weight);
      s10 = addScaled(s10, v128.load(offsets, 160), weight);
      s11 = addScaled(s11, v128.load(offsets, 176), weight);
    }
    v128.store(out, s0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
    v128.store(out, s4, 64);
    v128.store(out, s5, 80);
    v128.store(out, s6, 96);
    v128.store(out, s7, 112);
    v128.store(out, s8, 128);
    v128.store(out, s9, 144);
    v128.store(out, s10, 160);
    v128.store(out, s11, 176);
  }
}

function moved(matrix: usize, x: v128, y: v128, z: v128): v128 {
  const xy = addScaled(f32x4.mul(v128.load(matrix), x), v128.load(matrix, 16), y);
  return f32x4.add(xy, addScaled(v128.load(matrix, 48), v128.load(matrix, 32), z));
}

/** The weighted sum over four joints: their byte offsets into the palette, then their weights. */
function movedByFour(influences: usize, palette: usize, x: v128, y: v128, z: v128): v128 {
  const joints = v128.load(influences), weights = v128.load(influences, 16);
  const a = inline.always(moved(palette + i32x4.extract_lane(joints, 0), x, y, z));
  const b = inline.always(moved(palette + i32x4.extract_lane(joints, 1), x, y, z));
  const c = inline.always(moved(palette + i32x4.extract_lane(joints, 2), x, y, z));
  const d = inline.always(moved(palette + i32x4.extract_lane(joints, 3), x, y, z));
  return f32x4.add(
    addScaled(f32x4.mul(a, inline.always(lane(weights, 0))), b, inline.always(lane(weights, 1))),
    addScaled(f32x4.mul(c, inline.always(lane(weights, 2))), d, inline.always(lane(weights, 3))),
  );
}

/** Linear-blend skinning, with one set of four joints for each vertex or, if `eight`, two. */
export function skin(
  out: usize,
  source: usize,
  count: i32,
  influences: usize,
  palette: usize,
  eight: bool,
  projective: bool,
): void {
  for (; count > 0; count--, source += 12, out += 12, influences += 32) {
    const point = v128.load(source);
    const x = inline.always(lane(point, 0)), y = inline.always(lane(point, 1)), z = inline.always(lane(point, 2));
    let sum = inline.always(movedByFour(influences, palette, x, y, z));
    if (eight) sum = f32x4.add(sum, inline.always(movedByFour(influences += 32, palette, x, y, z)));
    v128.store(out, projective ? inline.always(divided(sum)) : sum);
  }
}
