/** Something that a plot can show against time. */
export type Quantity = "position" | "orientation" | "velocity" | "speed" | "acceleration" | "angular-speed";

export const QUANTITY_NAMES: readonly Quantity[] = [
  "position",
  "orientation",
  "velocity",
  "speed",
  "acceleration",
  "angular-speed",
];
