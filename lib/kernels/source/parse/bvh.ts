import { after, byteAt, decimal, LF, skipBlanks, SPACE } from "./numbers";

/** Reads lines of `width` numbers as 64-bit floats. Returns where it stopped, and stores the lines read at `count`. */
export function bvhRows(at: usize, end: usize, width: i32, out: usize, count: usize): usize {
  let rows = 0;
  for (; at < end; rows++) {
    let next = at;
    let column = 0;
    for (; column < width; column++, out += 8) {
      const value = inline.always(decimal(inline.always(skipBlanks(next))));
      if (value != value || byteAt(after) > SPACE) break;
      store<f64>(out, value);
      next = after + <usize> (byteAt(after) != LF);
    }
    next = skipBlanks(next);
    if (column < width || byteAt(next) != LF) break;
    at = next + 1;
  }
  store<i32>(count, rows);
  return at;
}
