import { readdirSync } from "node:fs";
import { ROOT } from "../support/run.ts";

/** Paths from the project's root. */
export function filesBelow(folder, pattern) {
  return readdirSync(ROOT + folder, { recursive: true }).filter((name) => pattern.test(name)).sort()
    .map((name) => `${folder}/${name}`);
}
