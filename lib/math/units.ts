/** One degree, in radians. */
export const DEGREE: number = Math.PI / 180;

/** A whole turn, in radians. */
export const TURN: number = 2 * Math.PI;

/** The multiple of a whole turn that is nearest an angle. */
export function wholeTurnsIn(angle: number): number {
  return TURN * Math.round(angle / TURN);
}

/** A unit of length. */
export type LengthUnit = "um" | "mm" | "cm" | "dm" | "m" | "km" | "in" | "ft" | "yd";

export const METERS_PER_UNIT: Record<LengthUnit, number> = {
  um: 1e-6,
  mm: 0.001,
  cm: 0.01,
  dm: 0.1,
  m: 1,
  km: 1000,
  in: 0.0254,
  ft: 0.3048,
  yd: 0.9144,
};

/** Whether two units are the same one, apart from how a file rounded it. */
export function isSameUnit(meters: number, otherMeters: number): boolean {
  return Math.abs(meters / otherMeters - 1) < 1e-6;
}

/** The name of the unit that is so many metres long, if it has one. */
export function unitNamed(meters: number): LengthUnit | undefined {
  const names = Object.keys(METERS_PER_UNIT) as LengthUnit[];
  return names.find((name) => isSameUnit(METERS_PER_UNIT[name], meters));
}

/** A unit for a message: "cm", or "units of 0.3 m". */
export function unitText(meters: number): string {
  return unitNamed(meters) ?? `units of ${Number(meters.toPrecision(6))} m`;
}
