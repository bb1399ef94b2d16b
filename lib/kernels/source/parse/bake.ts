import { after, byteAt, decimal, skipBlanks, SPACE, whole } from "./numbers";

// deno-fmt-ignore
const SPELLINGS = memory.data<u8>([
  60, 86, 101, 114, 116, 101, 120, 32, 110, 117, 109, 98, 101, 114, 61, 34, // <Vertex number="
  34, 32, 97, 116, 116, 114, 105, 98, 61, 34, 116, 114, 97, 110, 115, 108, 97, 116, 101, 34, 62, // " attrib="translate">
  60, 47, 86, 101, 114, 116, 101, 120, 62, // </Vertex>
]);
const OPENING = 0;
const ATTRIBUTE = 16;
const CLOSING = 37;

/** Compares 8 to 24 bytes with one of the spellings. */
function spells(at: usize, spelling: usize, length: usize): bool {
  const text = SPELLINGS + spelling;
  const middle = (length - 8) / 2;
  const last = length - 8;
  return ((load<u64>(at) ^ load<u64>(text)) | (load<u64>(at + middle) ^ load<u64>(text + middle)) |
    (load<u64>(at + last) ^ load<u64>(text + last))) == 0;
}

/** Returns the end of the element, or 0 if it is unusual. */
function vertex(at: usize, number: i32, out: usize): usize {
  if (!inline.always(spells(at, OPENING, 16)) || inline.always(whole(at + 16)) != number) return 0;
  if (!inline.always(spells(after, ATTRIBUTE, 21))) return 0;
  at = after + 21;
  for (let axis = 0; axis < 3; axis++) {
    const value = inline.always(decimal(inline.always(skipBlanks(at))));
    at = after;
    if (value != value || (axis < 2 && byteAt(at) > SPACE)) return 0;
    store<f32>(out + axis * 4, <f32> value);
  }
  at = inline.always(skipBlanks(at));
  return inline.always(spells(at, CLOSING, 9)) ? at + 9 : 0;
}

/**
 * Reads vertices as the exporters write them, numbered in order from `first` up to `limit`. Returns where it stopped,
 * and stores how many it read at `count`.
 */
export function bakeVertices(at: usize, end: usize, first: i32, limit: i32, out: usize, count: usize): usize {
  let number = first;
  for (; number < limit; number++, out += 12) {
    while (at < end && byteAt(at) <= SPACE) at++;
    const next = at < end ? vertex(at, number, out) : 0;
    if (next == 0) break;
    at = next;
  }
  store<i32>(count, number - first);
  return at;
}
