// Union-find. Each element holds its parent's number, and the root of a set holds its own.

/** The root of an element's set. It halves the path on the way, so that later searches are shorter. */
export function findRoot(parents: Uint32Array, element: number): number {
  while (parents[element] !== element) {
    const grandparent = parents[parents[element]];
    parents[element] = grandparent;
    element = grandparent;
  }
  return element;
}
