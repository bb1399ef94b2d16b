// Numbers as C's printf spells them, which JavaScript's own methods do not quite.

/** %e: the exponent has two digits or more. */
export function exponentialText(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  return (Object.is(value, -0) ? "-" : "") + value.toExponential(decimals).replace(/e([-+])(\d)$/, "e$10$2");
}

/** %g: so many significant digits, less the zeros at the end. Lua turns a number into a string with 14. */
export function generalText(value: number, digits = 14): string {
  const text = exponentialText(value, Math.max(0, digits - 1));
  const power = Number(text.split("e")[1]);
  if (Object.is(value, -0)) return "-0";
  const plain = power >= -4 && power < Math.max(1, digits) ? value.toPrecision(Math.max(1, digits)) : text;
  return plain.replace(/\.(\d*?)0*(e|$)/, (_, kept, end) => (kept ? `.${kept}` : "") + end);
}
