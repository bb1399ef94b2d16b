// asc: --initialMemory 1 --enable relaxed-simd
// Morphs, skinning and vertex caches on packed xyz triples. Arrays of triples have 16 spare bytes at the end, as a
// vertex is loaded and stored four floats wide. Of relaxed SIMD it uses only multiply-add.

const BLOCK: usize = 192;

function addScaled(sum: v128, vector: v128, factor: v128): v128 {
  return f32x4.relaxed_madd(vector, factor, sum);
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

/** The columns of a matrix applied to a point, each of whose coordinates fills a vector. */
function moved(c0: v128, c1: v128, c2: v128, c3: v128, x: v128, y: v128, z: v128): v128 {
  return addScaled(addScaled(addScaled(c3, c2, z), c1, y), c0, x);
}

function divided(point: v128): v128 {
  return f32x4.div(point, inline.always(lane(point, 3)));
}

/** out = matrix * source, for `count` vertices. */
export function transform(out: usize, source: usize, count: i32, matrix: usize, projective: bool): void {
  const c0 = v128.load(matrix);
  const c1 = v128.load(matrix, 16);
  const c2 = v128.load(matrix, 32);
  const c3 = v128.load(matrix, 48);
  for (; count > 0; count--, source += 12, out += 12) {
    const x = v128.load32_splat(source);
    const y = v128.load32_splat(source, 4);
    const z = v128.load32_splat(source, 8);
    const point = inline.always(moved(c0, c1, c2, c3, x, y, z));
    v128.store(out, projective ? inline.always(divided(point)) : point);
  }
}

/** from = (1 - fraction) * from + fraction * to. */
export function blend(from: usize, to: usize, bytes: usize, fraction: f32): void {
  const rest = f32x4.splat(<f32> 1 - fraction);
  const share = f32x4.splat(fraction);
  for (const end = from + bytes; from < end; from += 16, to += 16) {
    v128.store(from, addScaled(f32x4.mul(v128.load(from), rest), v128.load(to), share));
  }
}

/**
 * out = base + the weighted offsets, in blocks of 16 vertices, whose sums stay in registers. For each block `lists`
 * holds a count and then the byte offset into `weights` of each target that moves it.
 * `offsets` holds those blocks, in thirds that lie `stream` bytes apart: memory is the limit here, and three streams
 * are fetched faster than one.
 */
export function morph(
  out: usize,
  base: usize,
  blocks: i32,
  lists: usize,
  offsets: usize,
  stream: usize,
  weights: usize,
): void {
  for (; blocks > 0; blocks--, base += BLOCK, out += BLOCK) {
    let s0 = v128.load(base);
    let s1 = v128.load(base, 16);
    let s2 = v128.load(base, 32);
    let s3 = v128.load(base, 48);
    let s4 = v128.load(base, 64);
    let s5 = v128.load(base, 80);
    let s6 = v128.load(base, 96);
    let s7 = v128.load(base, 112);
    let s8 = v128.load(base, 128);
    let s9 = v128.load(base, 144);
    let s10 = v128.load(base, 160);
    let s11 = v128.load(base, 176);
    const end = lists + 4 + load<u32>(lists) * 4;
    for (lists += 4; lists < end; lists += 4, offsets += BLOCK / 3) {
      const value = load<f32>(weights + load<u32>(lists));
      if (value == 0) continue;
      const weight = f32x4.splat(value);
      const second = offsets + stream;
      const third = second + stream;
      s0 = addScaled(s0, v128.load(offsets), weight);
      s1 = addScaled(s1, v128.load(offsets, 16), weight);
      s2 = addScaled(s2, v128.load(offsets, 32), weight);
      s3 = addScaled(s3, v128.load(offsets, 48), weight);
      s4 = addScaled(s4, v128.load(second), weight);
      s5 = addScaled(s5, v128.load(second, 16), weight);
      s6 = addScaled(s6, v128.load(second, 32), weight);
      s7 = addScaled(s7, v128.load(second, 48), weight);
      s8 = addScaled(s8, v128.load(third), weight);
      s9 = addScaled(s9, v128.load(third, 16), weight);
      s10 = addScaled(s10, v128.load(third, 32), weight);
      s11 = addScaled(s11, v128.load(third, 48), weight);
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

/**
 * Linear-blend skinning of vertices that follow the same joints, whose first four matrices are loaded only once.
 * `joints` holds their byte offsets into the palette. Each record holds a vertex's byte offset, then its weights.
 */
function skinGroup(
  out: usize,
  source: usize,
  palette: usize,
  joints: usize,
  width: i32,
  records: usize,
  end: usize,
  projective: bool,
): void {
  const a = palette + load<u32>(joints);
  const b = palette + load<u32>(joints, 4);
  const c = palette + load<u32>(joints, 8);
  const d = palette + load<u32>(joints, 12);
  const a0 = v128.load(a);
  const a1 = v128.load(a, 16);
  const a2 = v128.load(a, 32);
  const a3 = v128.load(a, 48);
  const b0 = v128.load(b);
  const b1 = v128.load(b, 16);
  const b2 = v128.load(b, 32);
  const b3 = v128.load(b, 48);
  const c0 = v128.load(c);
  const c1 = v128.load(c, 16);
  const c2 = v128.load(c, 32);
  const c3 = v128.load(c, 48);
  const d0 = v128.load(d);
  const d1 = v128.load(d, 16);
  const d2 = v128.load(d, 32);
  const d3 = v128.load(d, 48);
  for (; records < end; records += 4 + width * 4) {
    const vertex = load<u32>(records);
    const weights = v128.load(records, 4);
    const point = v128.load(source + vertex);
    const x = inline.always(lane(point, 0));
    const y = inline.always(lane(point, 1));
    const z = inline.always(lane(point, 2));
    let sum = f32x4.mul(inline.always(moved(a0, a1, a2, a3, x, y, z)), inline.always(lane(weights, 0)));
    if (width > 1) sum = addScaled(sum, inline.always(moved(b0, b1, b2, b3, x, y, z)), inline.always(lane(weights, 1)));
    if (width > 2) sum = addScaled(sum, inline.always(moved(c0, c1, c2, c3, x, y, z)), inline.always(lane(weights, 2)));
    if (width > 3) sum = addScaled(sum, inline.always(moved(d0, d1, d2, d3, x, y, z)), inline.always(lane(weights, 3)));
    for (let i = 4; i < width; i++) {
      const e = palette + load<u32>(joints + i * 4);
      const share = inline.always(moved(v128.load(e), v128.load(e, 16), v128.load(e, 32), v128.load(e, 48), x, y, z));
      sum = addScaled(sum, share, v128.load32_splat(records + i * 4, 4));
    }
    if (projective) sum = inline.always(divided(sum));
    v128.store32_lane(out + vertex, sum, 2, 8);
    v128.store64_lane(out + vertex, sum, 0);
  }
}

/** Each group is its number of joints, the bytes of its records, eight places for joints, and then the records. */
export function skin(out: usize, source: usize, groups: usize, end: usize, palette: usize, projective: bool): void {
  while (groups < end) {
    const width = load<i32>(groups);
    const joints = groups + 8;
    const records = groups + 40;
    groups = records + load<u32>(groups, 4);
    // With constants for the usual cases, each gets a loop of its own that has no branches.
    if (projective || width > 4) skinGroup(out, source, palette, joints, width, records, groups, projective);
    else if (width == 4) inline.always(skinGroup(out, source, palette, joints, 4, records, groups, false));
    else if (width == 3) inline.always(skinGroup(out, source, palette, joints, 3, records, groups, false));
    else if (width == 2) inline.always(skinGroup(out, source, palette, joints, 2, records, groups, false));
    else inline.always(skinGroup(out, source, palette, joints, 1, records, groups, false));
  }
}
