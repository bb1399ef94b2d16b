import { existsSync } from "node:fs";
import { loadModel } from "../../lib/formats/load.ts";
import { InputFile } from "../../lib/io/input.ts";
import { verticesAt } from "../../lib/mesh/vertices.ts";
import { instantAt, worldOf } from "../../lib/pose/instant.ts";
import { IS_QUICK } from "./quick.ts";

/** Where Debian's assimp-testmodels puts its files. */
export const MODELS = "/usr/share/assimp/models/";

/** A test on assimp-testmodels, which is reported as skipped where they are not installed, and in a quick run. */
export function modelsTest(name, fn) {
  Deno.test({ name, fn, ignore: IS_QUICK || !existsSync(MODELS) });
}

/** Reads a path or URL, or `content` under that name. */
export async function read(name, content, options = {}) {
  const warnings = [];
  const file = content === undefined ? name : InputFile.of(name, content);
  const model = await loadModel([file], { ...options, onWarning: (message) => warnings.push(message) });
  return Object.assign(model, { warnings });
}

export function worldAt(model, name, time = 0) {
  return worldOf(instantAt(model, time), model.tree.named(name)[0]);
}

export function pointsAt(model, time = 0, visual = 0) {
  return verticesAt(instantAt(model, time), visual);
}

/** Reads and poses, for a fuzzer. */
export function exercise(name) {
  return async (bytes) => {
    const model = await read(name, bytes);
    model.visuals.forEach((_, visual) => pointsAt(model, 0.4, visual));
  };
}

/** The same text as other editors and systems save it. */
export function resaved(text) {
  const wide = new Uint8Array(Uint16Array.from(`\ufeff${text}`, (character) => character.charCodeAt(0)).buffer);
  return {
    "a byte-order mark": `\ufeff${text}`,
    "UTF-16": wide,
    "UTF-16, big-endian": wide.map((_, i) => wide[i ^ 1]),
    "Windows-1252": Uint8Array.from(text, (character) => character.charCodeAt(0)),
    "CR LF": text.replaceAll("\n", "\r\n"),
    "CR": text.replaceAll("\n", "\r"),
    "no last newline": text.trimEnd(),
    "blank lines": `\n${text.replaceAll("\n", "\n\n")}`,
  };
}
