// Columns of angles to quaternions.

function term(sum: v128, square: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, square), f64x2.splat(coefficient));
}

/** The lanes of `value`, negated where `bits` has its top bit set. */
function signed(value: v128, bits: v128): v128 {
  return v128.xor(value, v128.and(bits, f64x2.splat(-0.0)));
}

// While rotations are made, each two frames lie together as x x y y z z w w.

export function clearRotations(out: usize, frames: i32): void {
  for (; frames > 0; frames -= 2, out += 64) {
    for (let part = 0; part < 4; part++) v128.store(out + part * 16, f64x2.splat(part == 3 ? 1 : 0));
  }
}

/** Multiplies the rotations on the right by turns about one axis. The angles lie `stride` bytes apart. */
export function turn(out: usize, frames: i32, axis: i32, angles: usize, stride: usize, degreesPerUnit: f64): void {
  const along = axis * 16;
  const second = (axis + 1) % 3 * 16;
  const third = (axis + 2) % 3 * 16;
  const real = 48;
  for (let at = out; frames > 0; frames -= 2, at += 64, angles += 2 * stride) {
    const given = v128.load64_lane(angles + stride, v128.load64_zero(angles), 1);
    const degrees = f64x2.mul(given, f64x2.splat(degreesPerUnit));
    // Whole quarter circles of the half angle come off exactly, and stand in the low bits of `quarters`.
    const rounder = f64x2.splat(6755399441055744.0);
    const quarters = f64x2.add(f64x2.mul(degrees, f64x2.splat(1.0 / 180)), rounder);
    const rest = f64x2.sub(degrees, f64x2.mul(f64x2.sub(quarters, rounder), f64x2.splat(180)));
    const held = f64x2.pmin(f64x2.pmax(rest, f64x2.splat(-91)), f64x2.splat(91));
    const x = f64x2.mul(held, f64x2.splat(Math.PI / 360));
    const square = f64x2.mul(x, x);
    // Taylor's series, which within 45 degrees is then good to the last bit or two.
    let sine = term(f64x2.splat(-1.0 / 1307674368000), square, 1.0 / 6227020800);
    sine = term(term(term(sine, square, -1.0 / 39916800), square, 1.0 / 362880), square, -1.0 / 5040);
    sine = f64x2.mul(term(term(term(sine, square, 1.0 / 120), square, -1.0 / 6), square, 1), x);
    const cosine = f64x2.sqrt(f64x2.sub(f64x2.splat(1), f64x2.mul(sine, sine)));
    const isOdd = i64x2.neg(v128.and(quarters, i64x2.splat(1)));
    const s = signed(v128.bitselect(cosine, sine, isOdd), i64x2.shl(quarters, 62));
    const c = signed(v128.bitselect(sine, cosine, isOdd), i64x2.shl(i64x2.sub(quarters, isOdd), 62));

    const a = v128.load(at + along);
    const b = v128.load(at + second);
    const d = v128.load(at + third);
    const w = v128.load(at + real);
    v128.store(at + along, f64x2.add(f64x2.mul(a, c), f64x2.mul(w, s)));
    v128.store(at + second, f64x2.add(f64x2.mul(b, c), f64x2.mul(d, s)));
    v128.store(at + third, f64x2.sub(f64x2.mul(d, c), f64x2.mul(b, s)));
    v128.store(at + real, f64x2.sub(f64x2.mul(w, c), f64x2.mul(a, s)));
  }
}

/** Reorders the rotations to x y z w, frame after frame. */
export function finishRotations(out: usize, frames: i32): void {
  for (; frames > 0; frames -= 2, out += 64) {
    const x = v128.load(out);
    const y = v128.load(out, 16);
    const z = v128.load(out, 32);
    const w = v128.load(out, 48);
    v128.store(out, v128.shuffle<f64>(x, y, 0, 2));
    v128.store(out, v128.shuffle<f64>(z, w, 0, 2), 16);
    v128.store(out, v128.shuffle<f64>(x, y, 1, 3), 32);
    v128.store(out, v128.shuffle<f64>(z, w, 1, 3), 48);
  }
}
