// Numbers as text, and long texts in pieces.

/** Few digits that still read back as the same 32-bit float. */
export function singleText(value: number): string {
  const single = Math.fround(value);
  const size = Math.abs(single);
  // Rounding by arithmetic is several times faster than toPrecision, and exact while the power of ten is.
  if (size > 1e-12 && size < 1e6) {
    for (let scale = 10 ** (6 - Math.floor(Math.log10(size))), tries = 0; tries < 3; tries++, scale *= 10) {
      const short = Math.round(single * scale) / scale;
      if (Math.fround(short) === single) return String(short);
    }
  }
  return String(Number(single.toPrecision(9)));
}

/** Twelve digits: all that a computed value is good for, without the noise of its last bits. */
export function doubleText(value: number): string {
  return String(Number(value.toPrecision(12)));
}

/** `count` 32-bit values with spaces between. */
export function singlesText(values: ArrayLike<number>, at: number, count: number): string {
  let text = singleText(values[at]);
  for (let i = 1; i < count; i++) text += ` ${singleText(values[at + i])}`;
  return text;
}

/** The lines 0 to `count` - 1, each with its newline, in pieces of a size that is good to write. */
export function* linesOf(count: number, line: (index: number) => string): Iterable<string> {
  let piece = "";
  for (let index = 0; index < count; index++) {
    piece += `${line(index)}\n`;
    if (piece.length < 1 << 16) continue;
    yield piece;
    piece = "";
  }
  if (piece) yield piece;
}
