/** The nearest number from `low` to `high`. */
export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The nearest number from 0 to 1. */
export function clampToUnit(value: number): number {
  return clamp(value, 0, 1);
}
