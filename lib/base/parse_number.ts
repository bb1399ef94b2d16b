/** A whole word as a decimal number, which may have a Fortran exponent such as `1d3`; NaN if it is anything else. */
export function parseNumber(word: string): number {
  return /^[-+]?(\d+(\.\d*)?|\.\d+)([de][-+]?\d+)?$/i.test(word) ? Number(word.replace(/d/i, "e")) : NaN;
}
