import { sceneOf } from "../../lib/api/scene.ts";
import { loadModel } from "../../lib/formats/load.ts";
import { InputFile } from "../../lib/io/input.ts";
import { verticesAt } from "../../lib/mesh/vertices.ts";
import { instantAt } from "../../lib/pose/instant.ts";

/** Loads paths, or files given as `{ name: content }`. `mesh` and `vertices` are the first visual's. */
export async function open(files, options = {}) {
  const inputs = Array.isArray(files) ? files : Object.entries(files).map(([name, data]) => InputFile.of(name, data));
  const warnings = [];
  const model = await loadModel(inputs, { ...options, onWarning: (text) => warnings.push(text) });
  const vertices = (time = 0) => verticesAt(instantAt(model, time), 0);
  return { model, scene: sceneOf(model), warnings, mesh: model.visuals[0]?.mesh, vertices };
}

/** Loads files and poses every clip, as the fuzz tests do. */
export async function exercise(files) {
  const { scene } = await open(files);
  scene.at(0).bounds();
  for (const clip of scene.clips) scene.play(clip).at(scene.duration * 0.4).bounds();
}

/** The ways in which editors and systems save the same text. */
export function savedForms(text) {
  const wide = (isLittle) => {
    const view = new DataView(new ArrayBuffer(text.length * 2 + 2));
    [...`\ufeff${text}`].forEach((character, i) => view.setUint16(i * 2, character.charCodeAt(0), isLittle));
    return new Uint8Array(view.buffer);
  };
  return Object.entries({
    "byte-order mark": `\ufeff${text}`,
    "UTF-16LE": wide(true),
    "UTF-16BE": wide(false),
    "Windows-1252": Uint8Array.from(text, (character) => character.charCodeAt(0)),
    "CR LF": text.replaceAll("\n", "\r\n"),
    "CR": text.replaceAll("\n", "\r"),
    "no last newline": text.trimEnd(),
    "blank lines": text.replaceAll("\n", "\n\n \n"),
    "indented": text.replaceAll("\n", " \n\t"),
  });
}

/** The same, and the other spellings of a format that is made of words and numbers. */
export function typedForms(text) {
  return [
    ...savedForms(text),
    ["tabs", text.replace(/(?<=\d) | (?=[-\d])/g, "\t")],
    ["upper-case keywords", text.replace(/^\s*[a-z]+/gim, (word) => word.toUpperCase())],
    ["Fortran exponents", text.replace(/(?<= )-?\d+\.\d+(?=\s)/g, (n) => Number(n).toExponential().replace("e", "D"))],
    ["decimal commas", text.replace(/(?<= -?\d+)\.(?=\d+\s)/g, ",")],
  ];
}

/** A PNG's first bytes, which is all that a reader looks at. */
export const PICTURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10);

/** The diagonal of the box around xyz triples. */
export function sizeOf(positions) {
  const extent = (axis) => {
    const values = positions.filter((_, i) => i % 3 === axis);
    return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  };
  return Math.hypot(extent(0), extent(1), extent(2));
}
