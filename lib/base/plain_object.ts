/** False for a list, a Map, a URL, a Blob, a promise and the like. */
export function isPlainObject(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Object]";
}
