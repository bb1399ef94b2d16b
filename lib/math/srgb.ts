/** Linear light to sRGB, held to 0..1. As a callback of `map` over RGBA, it leaves each opacity linear. */
export function toSrgb(value: number, index = 0): number {
  const held = Math.min(1, Math.max(0, value));
  if (index % 4 === 3 || held === 1) return held;
  return held < 0.0031308 ? held * 12.92 : 1.055 * held ** (1 / 2.4) - 0.055;
}

/** sRGB to linear light. As a callback of `map` over RGBA, it leaves each opacity as it is. */
export function toLinear(value: number, index = 0): number {
  if (index % 4 === 3) return value;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}
