// Contacts are worked two at a time, a lane each. lib/cloth/solver/friction.ts packs the records.
import { add, combine, highs, less, lows, plus, subtract } from "./lanes";

// Both kinds of record start with the offsets of their vertices, as 32-bit integers, and then have two-lane fields.
const NORMAL = 16;
const FRICTION = 64;
const MASS = 80;
const INVERSE = 96;
const IMPULSE = 112;
const RECORD: usize = 224;
// Against an obstacle: a bit for each lane in take-off, and the obstacle's velocity.
const TAKE_OFF = 8;
const VELOCITY = 160;
// Between vertices: the other vertices, their inverse masses, and the latest change of the impulse.
const OTHERS = 8;
const OTHER_INVERSE = 160;
const CHANGE = 176;

/**
 * The Signorini-Coulomb law, without a branch: stores the impulse that answers the relative velocity x, y, z. Returns
 * a bit for each lane that takes off.
 */
function applyLaw(record: usize, x: v128, y: v128, z: v128): i32 {
  const nx = v128.load(record, NORMAL);
  const ny = v128.load(record, NORMAL + 16);
  const nz = v128.load(record, NORMAL + 32);
  const zero = f64x2.splat(0);
  const normal = plus(combine(x, nx, y, ny), z, nz);
  const tx = less(x, normal, nx);
  const ty = less(y, normal, ny);
  const tz = less(z, normal, nz);
  const squared = plus(combine(tx, tx, ty, ty), tz, tz);
  const push = f64x2.pmax(f64x2.sub(zero, normal), zero);
  const grip = f64x2.mul(push, v128.load(record, FRICTION));
  // The share of the sliding that friction stops: 1 is stick, less is slip.
  const share = f64x2.pmin(f64x2.div(grip, f64x2.sqrt(f64x2.pmax(squared, f64x2.splat(1e-280)))), f64x2.splat(1));
  const mass = v128.load(record, MASS);
  v128.store(record, f64x2.mul(mass, less(f64x2.mul(push, nx), share, tx)), IMPULSE);
  v128.store(record, f64x2.mul(mass, less(f64x2.mul(push, ny), share, ty)), IMPULSE + 16);
  v128.store(record, f64x2.mul(mass, less(f64x2.mul(push, nz), share, tz)), IMPULSE + 32);
  return i64x2.bitmask(f64x2.gt(normal, zero));
}

/** Two lanes of a vertex's velocity under all impulses so far. */
function moving(at: usize, inverse: v128, u: usize, residual: usize): v128 {
  return plus(v128.load(u + at), v128.load(residual + at), inverse);
}

/** Adds a vector field of the records to their vertices in `out` and, for pairs, subtracts it from the others. */
function spread(from: usize, to: usize, field: usize, out: usize, pairs: bool): void {
  const zero = f64x2.splat(0);
  for (let record = from; record < to; record += RECORD) {
    const x = v128.load(record + field);
    const y = v128.load(record + field, 16);
    const z = v128.load(record + field, 32);
    inline.always(add(out + load<usize>(record), lows(x, y), lows(z, zero)));
    inline.always(add(out + load<usize>(record, 4), highs(x, y), highs(z, zero)));
    if (!pairs) continue;
    inline.always(subtract(out + load<usize>(record, OTHERS), lows(x, y), lows(z, zero)));
    inline.always(subtract(out + load<usize>(record, OTHERS + 4), highs(x, y), highs(z, zero)));
  }
}

/** Works out the obstacles' impulses, each as if it were alone. */
export function findObstacleImpulses(count: usize, records: usize, u: usize, residual: usize): void {
  for (let record = records; record < records + count * RECORD; record += RECORD) {
    const a = load<usize>(record);
    const b = load<usize>(record, 4);
    const inverse = v128.load(record, INVERSE);
    const first = lows(inverse, inverse);
    const second = highs(inverse, inverse);
    const p = inline.always(moving(a, first, u, residual));
    const q = inline.always(moving(b, second, u, residual));
    const pz = inline.always(moving(a + 16, first, u, residual));
    const qz = inline.always(moving(b + 16, second, u, residual));
    const x = f64x2.sub(lows(p, q), v128.load(record, VELOCITY));
    const y = f64x2.sub(highs(p, q), v128.load(record, VELOCITY + 16));
    const z = f64x2.sub(lows(pz, qz), v128.load(record, VELOCITY + 32));
    store<i32>(record, inline.always(applyLaw(record, x, y, z)), TAKE_OFF);
  }
}

/** Takes pairs of contact numbers, and clears the first one's impulse unless the second takes off. */
export function overrule(count: usize, rivals: usize, records: usize): void {
  for (const end = rivals + count * 8; rivals < end; rivals += 8) {
    const earlier = load<usize>(rivals);
    const later = load<usize>(rivals, 4);
    if (load<usize>(records + (later >> 1) * RECORD, TAKE_OFF) >> (later & 1) & 1) continue;
    const lane = records + (earlier >> 1) * RECORD + (earlier & 1) * 8;
    store<f64>(lane, 0, IMPULSE);
    store<f64>(lane, 0, IMPULSE + 16);
    store<f64>(lane, 0, IMPULSE + 32);
  }
}

export function addObstacleImpulses(count: usize, records: usize, residual: usize): void {
  inline.always(spread(records, records + count * RECORD, IMPULSE, residual, false));
}

export function addPairImpulses(count: usize, records: usize, residual: usize): void {
  inline.always(spread(records, records + count * RECORD, IMPULSE, residual, true));
}

/** The velocity of one vertex relative to another, in two lanes. */
function relative(a: usize, b: usize, inverses: v128, u: usize, residual: usize): v128 {
  return f64x2.sub(
    inline.always(moving(a, lows(inverses, inverses), u, residual)),
    inline.always(moving(b, highs(inverses, inverses), u, residual)),
  );
}

/**
 * One sweep over the levels of self-contact, whose record counts are at `sizes`. The pairs of a level all see the
 * residual from before it, which must hold their impulses from the last sweep.
 */
export function pushApart(levels: usize, sizes: usize, records: usize, u: usize, residual: usize): void {
  let record = records;
  for (let level: usize = 0; level < levels; level++) {
    const from = record;
    const to = from + load<usize>(sizes + level * 4) * RECORD;
    for (; record < to; record += RECORD) {
      const a = load<usize>(record);
      const b = load<usize>(record, OTHERS);
      const c = load<usize>(record, 4);
      const d = load<usize>(record, OTHERS + 4);
      const own = v128.load(record, INVERSE);
      const other = v128.load(record, OTHER_INVERSE);
      const both = f64x2.add(own, other);
      const p = inline.always(relative(a, b, lows(own, other), u, residual));
      const q = inline.always(relative(c, d, highs(own, other), u, residual));
      const pz = inline.always(relative(a + 16, b + 16, lows(own, other), u, residual));
      const qz = inline.always(relative(c + 16, d + 16, highs(own, other), u, residual));
      // A pair's own impulse from the last sweep is taken out again.
      const oldX = v128.load(record, IMPULSE);
      const oldY = v128.load(record, IMPULSE + 16);
      const oldZ = v128.load(record, IMPULSE + 32);
      const x = less(lows(p, q), oldX, both);
      const y = less(highs(p, q), oldY, both);
      inline.always(applyLaw(record, x, y, less(lows(pz, qz), oldZ, both)));
      v128.store(record, f64x2.sub(v128.load(record, IMPULSE), oldX), CHANGE);
      v128.store(record, f64x2.sub(v128.load(record, IMPULSE + 16), oldY), CHANGE + 16);
      v128.store(record, f64x2.sub(v128.load(record, IMPULSE + 32), oldZ), CHANGE + 32);
    }
    inline.always(spread(from, to, CHANGE, residual, true));
  }
}
