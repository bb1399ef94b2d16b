// Programs that print doubles in full write 17 or 19 digits, which is more than one double holds. Going through a string
// for each costs ten times the scan, so they are worked out here in pairs of doubles, to about 100 bits.

const POINT = 46;
const ZERO = 48;
/** The most digits that a double always holds exactly. */
const EXACT_DIGITS = 15;

/** Up to 1e22, each is exact. */
export const POWERS_OF_TEN: Float64Array = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** What rounding took from `a * b`, exactly (Dekker, 1971). */
function productError(a: number, b: number): number {
  const aSplit = a * 134217729;
  const aHigh = aSplit - (aSplit - a);
  const aLow = a - aHigh;
  const bSplit = b * 134217729;
  const bHigh = bSplit - (bSplit - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The digits from `start` to `end`, less any decimal mark, times ten to the `exponent`, correctly rounded. NaN in the
 * rare cases that this way cannot decide.
 */
export function longDecimal(bytes: Uint8Array, start: number, end: number, exponent: number): number {
  let head = 0;
  let tail = 0;
  let digits = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] <= POINT) continue;
    if (digits < EXACT_DIGITS) head = head * 10 + (bytes[at] - ZERO);
    else tail = tail * 10 + (bytes[at] - ZERO);
    if (head > 0) digits++;
  }
  if (digits > 2 * EXACT_DIGITS || !(Math.abs(exponent) < 200)) return NaN;
  const shift = POWERS_OF_TEN[Math.max(0, digits - EXACT_DIGITS)];
  let high = head * shift;
  let low = productError(head, shift) + tail;
  for (let left = Math.abs(exponent); left >= 0; left -= 22) {
    const sum = high + low;
    const power = POWERS_OF_TEN[Math.min(left, 22)];
    low -= sum - high;
    if (exponent < 0) {
      high = sum / power;
      low = (sum - high * power - productError(high, power) + low) / power;
    } else {
      high = sum * power;
      low = productError(sum, power) + low * power;
    }
  }
  const doubt = high * 1e-27;
  const value = high + (low + doubt);
  return value === high + (low - doubt) ? value : NaN;
}
