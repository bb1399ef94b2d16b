/** Compressed rows: row i holds the entries from `starts[i]` up to `starts[i + 1]`. */
export interface Graph {
  starts: Int32Array;
  columns: Int32Array;
}

/** A sparse square matrix. A symmetric one stores both halves. */
export interface SparseMatrix extends Graph {
  values: Float64Array;
}

/** Builds a matrix row by row. Entries that `fill` adds to the same column are summed. */
export function buildMatrix(
  size: number,
  fill: (row: number, add: (column: number, value: number) => void) => void,
): SparseMatrix {
  const starts = new Int32Array(size + 1);
  const place = new Int32Array(size).fill(-1);
  const columns: number[] = [];
  const values: number[] = [];
  let rowStart = 0;
  const add = (column: number, value: number) => {
    if (place[column] >= rowStart) {
      values[place[column]] += value;
    } else {
      place[column] = columns.push(column) - 1;
      values.push(value);
    }
  };
  for (let row = 0; row < size; row++) {
    fill(row, add);
    starts[row + 1] = rowStart = columns.length;
  }
  return { starts, columns: Int32Array.from(columns), values: Float64Array.from(values) };
}

/** A stable counting sort: row k of the result lists the indices whose key is k. */
export function groupByKey(keys: ArrayLike<number>, keyCount: number): Graph {
  const starts = new Int32Array(keyCount + 2);
  const columns = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 2]++;
  for (let key = 2; key <= keyCount; key++) starts[key] += starts[key - 1];
  for (let i = 0; i < keys.length; i++) columns[starts[keys[i] + 1]++] = i;
  return { starts: starts.subarray(0, keyCount + 1), columns };
}
