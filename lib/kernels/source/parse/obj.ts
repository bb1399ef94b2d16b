import { after, byteAt, decimal, LF, MINUS, skipBlanks, SPACE, whole } from "./numbers";

const SLASH = 47;
const F = 102;
const N = 110;
const T = 116;
const V = 118;
const POSITIONS = 0;
const UVS = 1;
const NORMALS = 2;
const MOST_CORNERS = 64;

/**
 * The caller's state, as 32-bit words: for positions, UVs and normals the number of rows so far, the address for the
 * next row, and the address for the next index; then the address for the next polygon, and the corners so far.
 */
const COUNTS = 0;
const ROWS = 12;
const INDICES = 24;
const POLYGONS = 36;
const CORNERS = 40;

/** The corners of one face, three indices each. */
const outline = memory.data(MOST_CORNERS * 12, 4);
/** Which of UVs (1) and normals (2) the faces of this run have; -1 before the first. */
let runForm = -1;

function advance(word: usize, by: usize): usize {
  const value = load<usize>(word);
  store<usize>(word, value + by);
  return value;
}

/** Returns the end of the line, or 0 if it is not just `width` numbers. */
function row(at: usize, state: usize, column: i32, width: i32): usize {
  const out = load<usize>(state + column * 4, ROWS);
  for (let i = 0; i < width; i++) {
    const value = inline.always(decimal(inline.always(skipBlanks(at))));
    at = after;
    if (value != value || byteAt(at) > SPACE) return 0;
    store<f32>(out + i * 4, <f32> (column == UVS && i == 1 ? 1 - value : value));
  }
  at = skipBlanks(at);
  if (column == UVS && byteAt(at) != LF) {
    if (isNaN(inline.always(decimal(at)))) return 0;
    at = skipBlanks(after);
  }
  if (byteAt(at) != LF) return 0;
  advance(state + ROWS + column * 4, width * 4);
  advance(state + COUNTS + column * 4, 1);
  return at;
}

/** Stores an index, counted from 0. False unless it names a row that has been read. */
function index(at: usize, state: usize, column: i32, corner: usize): bool {
  const count = load<i32>(state + column * 4, COUNTS);
  let place: i32;
  if (byteAt(at) == MINUS) place = count - inline.always(whole(at + 1));
  else place = inline.always(whole(at)) - 1;
  store<i32>(corner + column * 4, place);
  return <u32> place < <u32> count;
}

function addFan(state: usize, column: i32, corners: i32): void {
  let out = advance(state + INDICES + column * 4, (corners - 2) * 12);
  for (let i = 2, first = outline + column * 4; i < corners; i++, out += 12) {
    store<u32>(out, load<u32>(first));
    store<u32>(out, load<u32>(first + i * 12 - 12), 4);
    store<u32>(out, load<u32>(first + i * 12), 8);
  }
}

/** Returns the end of the line, or 0 if the face is unusual. */
function face(at: usize, state: usize): usize {
  let corners = 0;
  let faceForm = runForm;
  for (at = skipBlanks(at); byteAt(at) != LF; at = inline.always(skipBlanks(after)), corners++) {
    const corner = outline + corners * 12;
    if (corners == MOST_CORNERS || !inline.always(index(at, state, POSITIONS, corner))) return 0;
    let form = 0;
    if (byteAt(after) == SLASH) {
      let next = after + 1;
      if (byteAt(next) != SLASH) {
        if (!inline.always(index(next, state, UVS, corner))) return 0;
        form = UVS;
        next = after;
      }
      if (byteAt(next) == SLASH) {
        if (!inline.always(index(next + 1, state, NORMALS, corner))) return 0;
        form |= NORMALS;
      }
    }
    if (faceForm < 0) faceForm = form;
    if (form != faceForm || byteAt(after) > SPACE) return 0;
  }
  if (corners < 3) return 0;
  runForm = faceForm;
  const start = advance(state + CORNERS, (corners - 2) * 3);
  if (corners > 3) store<u64>(advance(state + POLYGONS, 8), <u64> start | <u64> corners << 32);
  inline.always(addFan(state, POSITIONS, corners));
  if (faceForm & UVS) inline.always(addFan(state, UVS, corners));
  if (faceForm & NORMALS) inline.always(addFan(state, NORMALS, corners));
  return at;
}

/** Reads plain `v`, `vt`, `vn` and `f` lines, and returns the start of the first line that it leaves. */
export function objLines(at: usize, end: usize, state: usize): usize {
  for (runForm = -1; at < end;) {
    const first = byteAt(at);
    const second = byteAt(at + 1);
    let lineEnd: usize = 0;
    if (first == F && second == SPACE) lineEnd = face(at + 2, state);
    else if (first == V && second == SPACE) lineEnd = row(at + 2, state, POSITIONS, 3);
    else if (first == V && second == T && byteAt(at + 2) == SPACE) lineEnd = row(at + 3, state, UVS, 2);
    else if (first == V && second == N && byteAt(at + 2) == SPACE) lineEnd = row(at + 3, state, NORMALS, 3);
    if (lineEnd == 0) break;
    at = lineEnd + 1;
  }
  return at;
}
