import { after, byteAt, LF, shortDecimal, SPACE } from "./numbers";

function skipToCell(at: usize, delimiter: i32): usize {
  while (byteAt(at) <= SPACE && byteAt(at) != LF && byteAt(at) != delimiter) at++;
  return at;
}

/**
 * Reads lines of just `cells` short numbers, with blanks or one `delimiter` between, and keeps the first `kept` of each
 * as 64-bit floats. Returns where it stopped, and stores the lines read at `count`.
 */
export function tableRows(
  at: usize,
  end: usize,
  cells: i32,
  kept: i32,
  delimiter: i32,
  out: usize,
  count: usize,
): usize {
  let rows = 0;
  for (; at < end; rows++, out += kept * 8) {
    let next = skipToCell(at, delimiter);
    let column = 0;
    for (; column < cells; column++) {
      const value = inline.always(shortDecimal(next, delimiter));
      if (value != value) break;
      if (column < kept) store<f64>(out + column * 8, value);
      next = inline.always(skipToCell(after, delimiter));
      if (byteAt(next) == delimiter) next = inline.always(skipToCell(next + 1, delimiter));
    }
    if (column < cells || byteAt(next) != LF) break;
    at = next + 1;
  }
  store<i32>(count, rows);
  return at;
}
