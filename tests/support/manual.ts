import { readdirSync } from "node:fs";
import { ROOT } from "./run.ts";

/** The pages under docs, as paths from the project's root. */
export const DOCS = readdirSync(`${ROOT}docs`, { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`)
  .sort();

export function readPage(page) {
  return Deno.readTextFileSync(ROOT + page);
}
