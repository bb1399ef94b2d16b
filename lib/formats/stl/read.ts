import { ArcstackError, type Warn } from "../../base/errors.ts";
import { Growing } from "../../base/growing.ts";
import { checkLimit } from "../../base/limits.ts";
import { RecordScanner } from "../../codecs/text/record_scanner.ts";
import { isWideText, plainBytes } from "../../io/text.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Material } from "../../model/material.ts";
import { createModel, createVisual, DEFAULT_COLOR } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import { checkMesh } from "../shared/checks.ts";
import type { ModelReader } from "../shared/reading.ts";

type Facets = Pick<Mesh, "positions" | "colors">;

const HEADER = 84;
const FACET = 50;

/** Materialise's 15-bit colours, which a header announces with the colour of the facets that have none. */
function colorsOf(bytes: Uint8Array, view: DataView, count: number): Float32Array | undefined {
  const mark = String.fromCharCode(...bytes.subarray(0, 76)).indexOf("COLOR=");
  if (mark < 0) return undefined;
  return new Float32Array(count * 12).map((_, i) => {
    const bits = view.getUint16(HEADER + Math.floor(i / 12) * FACET + 48, true);
    const channel = i % 4;
    return channel === 3 ? 1 : bits & 0x8000 ? bytes[mark + 6 + channel] / 255 : (bits >> channel * 5 & 31) / 31;
  });
}

function readBinary(bytes: Uint8Array, file: string, warn: Warn): Facets {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = bytes.length < HEADER ? 0 : view.getUint32(80, true);
  const size = HEADER + count * FACET;
  const claim = `a binary STL of ${count} triangles takes ${size} bytes, but the file has ${bytes.length}`;
  if (size > bytes.length) throw new ArcstackError(`${claim}. Is it cut short?`, { file });
  if (size + FACET <= bytes.length) warn(`${file}: ${claim}. The rest is ignored.`);
  checkLimit("vertices", count * 3, { file });
  const positions = new Float32Array(count * 9);
  for (let facet = 0; facet < count; facet++) {
    for (let i = 0; i < 9; i++) positions[facet * 9 + i] = view.getFloat32(HEADER + facet * FACET + 12 + i * 4, true);
  }
  return { positions, colors: colorsOf(bytes, view, count) };
}

function readText(scanner: RecordScanner): Facets {
  const positions = new Growing(Float32Array);
  let word = "";
  let corners = 0;
  while (scanner.skipSpace()) {
    word = scanner.word().toLowerCase();
    if (word === "solid" || word === "endsolid" || word === "end") scanner.skipLine();
    else if (word === "vertex") {
      for (let axis = 0; axis < 3; axis++) positions.push(scanner.value());
      corners++;
    } else if (word === "endloop") {
      if (corners !== 3) throw scanner.error(`expected 3 vertices in a facet, found ${corners}.`);
      corners = 0;
    }
  }
  if (corners > 0 || (word !== "endsolid" && word !== "end")) {
    throw scanner.error('the file ends before "endsolid". Is it cut short?');
  }
  return { positions: positions.finish() };
}

/** Many binary files begin with "solid" too, but their count holds a zero byte. */
function isText(bytes: Uint8Array, file: string): boolean {
  const head = bytes.subarray(0, 256);
  if (head.includes(0) && !isWideText(head)) return false;
  return /^\s*solid/i.test(String.fromCharCode(...plainBytes(head, file)));
}

/** Three vertices for each facet, shaded flat: the normals in STL files are often missing or wrong. */
export const readStl: ModelReader = async (file, { warn }) => {
  const bytes = await file.bytes();
  const { name } = file;
  const model = createModel([0, 0, 1]);
  if (bytes.length === 0) throw new ArcstackError("the file is empty.", { file: name });
  const facets = isText(bytes, name)
    ? readText(new RecordScanner(plainBytes(bytes, name), name))
    : readBinary(bytes, name, warn);
  if (facets.positions.length === 0) throw new ArcstackError("the STL file has no triangles.", { file: name });
  const triangles = new Uint32Array(facets.positions.length / 3).map((_, corner) => corner);
  const mesh = checkMesh({ ...facets, triangles }, "the mesh", name);
  const materials: Material[] = [{ color: facets.colors ? [1, 1, 1, 1] : DEFAULT_COLOR }];
  model.visuals.push(createVisual(model.tree.add(file.stem, WORLD), mesh, { materials }));
  return model;
};
