import names from "npm:color-name@2.1.1";

export const COLOR_NAMES: Record<string, readonly number[]> = names;
