// Numbers in text. Each function leaves `after` at the first byte that it did not use.

export const LF = 10;
export const SPACE = 32;
export const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;

// deno-fmt-ignore
const POWERS_OF_TEN = memory.data<f64>([
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);

export let after: usize = 0;

export function byteAt(at: usize): i32 {
  return load<u8>(at);
}

function isDigit(byte: i32): bool {
  return <u32> (byte - ZERO) < 10;
}

/** Skips white space within a line. */
export function skipBlanks(at: usize): usize {
  while (byteAt(at) <= SPACE && byteAt(at) != LF) at++;
  return at;
}

/** One to seven digits, eight bytes at once; -1 for anything else. */
export function whole(at: usize): i32 {
  let digits = load<u64>(at) ^ 0x3030303030303030;
  const bits = ctz(((digits + 0x7676767676767676) | digits) & 0x8080808080808080) & 56;
  after = at + <usize> (bits >> 3);
  if (bits == 0) return -1;
  digits = ((digits << (64 - bits)) * 2561 >> 8) & 0x00ff00ff00ff00ff;
  digits = (digits * 6553601 >> 16) & 0x0000ffff0000ffff;
  return <i32> (digits * 42949672960001 >> 32);
}

/** Byte by byte. Past 15 digits or 1e22 the last few of a double's 53 bits may be off. */
function longDecimal(at: usize): f64 {
  const isNegative = byteAt(at) == MINUS;
  if (isNegative || byteAt(at) == PLUS) at++;
  let value: f64 = 0;
  let digits = 0;
  let exponent = 0;
  for (; isDigit(byteAt(at)); at++, digits++) value = value * 10 + (byteAt(at) - ZERO);
  if (byteAt(at) == POINT) {
    for (at++; isDigit(byteAt(at)); at++, digits++, exponent--) value = value * 10 + (byteAt(at) - ZERO);
  }
  if ((byteAt(at) | 32) == 101) {
    const sign = byteAt(++at);
    const power = whole(sign == MINUS || sign == PLUS ? at + 1 : at);
    if (power < 0) return NaN;
    exponent += sign == MINUS ? -power : power;
    at = after;
  }
  after = at;
  if (digits == 0 || digits > 25 || exponent > 12 || exponent < -66) return NaN;
  for (; exponent < -22; exponent += 22) value /= 1e22;
  const scale = load<f64>(POWERS_OF_TEN + abs(exponent) * 8);
  value = exponent < 0 ? value / scale : value * scale;
  return isNegative ? -value : value;
}

/** Up to 15 bytes with no exponent, ended by white space or `delimiter`, correctly rounded; NaN for anything else. */
export function shortDecimal(at: usize, delimiter: i32): f64 {
  const text = v128.load(at);
  const digits = i8x16.sub(text, i8x16.splat(<i8> ZERO));
  const ends = v128.or(i8x16.le_u(text, i8x16.splat(<i8> SPACE)), i8x16.eq(text, i8x16.splat(<i8> delimiter)));
  const length = ctz(i8x16.bitmask(ends) | 0x10000);
  const word = (1 << length) - 1;
  const sign = <i32> (byteAt(at) == MINUS);
  const isDigitAt = i8x16.le_u(digits, i8x16.splat(9));
  const points = i8x16.bitmask(i8x16.eq(text, i8x16.splat(<i8> POINT))) & word;
  const digitBits = i8x16.bitmask(isDigitAt) & word;
  if ((digitBits | points | sign) != word || (points & (points - 1)) != 0 || digitBits == 0 || length == 16) return NaN;
  after = at + length;
  // Moves the digits to the end of the vector, closing the gap of the point, then sums them by twos, fours and eights.
  const point = 31 - clz(points);
  let places = i8x16.add(
    i8x16(-16, -15, -14, -13, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2, -1),
    i8x16.splat(<i8> length),
  );
  places = i8x16.add(places, i8x16.le_s(places, i8x16.splat(<i8> point)));
  const twos = i16x8.shr_u(i16x8.mul(i8x16.swizzle(v128.and(digits, isDigitAt), places), i16x8.splat(2561)), 8);
  const fours = i32x4.dot_i16x8_s(twos, i32x4.splat(0x10000 | 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x10000 | 10000));
  const mantissa = <i64> i32x4.extract_lane(eights, 0) * 100000000 + <i64> i32x4.extract_lane(eights, 1);
  // Both are exact, so the quotient is correctly rounded.
  const value = <f64> mantissa / load<f64>(POWERS_OF_TEN + select(length - 1 - point, 0, points != 0) * 8);
  return reinterpret<f64>(reinterpret<u64>(value) | <u64> sign << 63);
}

/** The number that starts here; NaN if there is none, or if it is too large or small to be usual. */
export function decimal(at: usize): f64 {
  const value = inline.always(shortDecimal(at, SPACE));
  return value == value ? value : longDecimal(at);
}
