// Large files, spelled as the usual exporters spell them.
import { seededRandom } from "../tests/support/fuzz.ts";

/** A rippled sheet with UVs and normals, in triangles. A side of 500 makes about 50 MB. */
export function objText(side: number): string {
  const vertices = [];
  const uvs = [];
  const normals = [];
  const faces = [];
  const row = (keyword: string, ...values: number[]) => `${keyword} ${values.map((v) => v.toFixed(6)).join(" ")}\n`;
  const face = (...corners: number[]) => `f ${corners.map((i) => `${i}/${i}/${i}`).join(" ")}\n`;
  for (let i = 0; i < side * side; i++) {
    const u = i % side / (side - 1);
    const v = Math.floor(i / side) / (side - 1);
    const slope = Math.cos(40 * u + 9 * v) / 2;
    vertices.push(row("v", 30 * u - 15, Math.sin(40 * u + 9 * v), 30 * v - 15));
    uvs.push(row("vt", u, v));
    normals.push(row("vn", -slope, Math.sqrt(1 - slope * slope * 1.04), -slope / 5));
    if (u < 1 && v < 1) faces.push(face(i + 1, i + side + 1, i + 2), face(i + 2, i + side + 1, i + side + 2));
  }
  return [vertices, uvs, normals, faces].flat().join("");
}

/** The same numbers for every caller. */
export function bakedValue(frame: number, index: number): number {
  return Number((20 * Math.sin(index * 1.7 + frame / 10)).toFixed(6));
}

/** Writes an NCCAPointBake as the Maya exporter does: about 85 bytes for each vertex of each frame. */
export function writeBakeXml(path: string, { vertices, frames }: { vertices: number; frames: number }): void {
  const header = { MeshName: "cape", NumVerts: vertices, StartFrame: 0, EndFrame: frames, NumFrames: frames };
  const append = (text: string) => Deno.writeTextFileSync(path, text, { append: true });
  Deno.writeTextFileSync(path, '<?xml version="1.0" encoding="UTF-8" ?>\n<NCCAPointBake>\n');
  for (const [name, value] of Object.entries(header)) append(`\t<${name}> ${value} </${name}>\n`);
  append("\t<TranslateMode> absolute </TranslateMode>\n");
  for (let frame = 0; frame < frames; frame++) {
    const lines = Array.from({ length: vertices }, (_, vertex) => {
      const position = [0, 1, 2].map((axis) => bakedValue(frame, vertex * 3 + axis).toFixed(6)).join(" ");
      return `\t\t<Vertex number="${vertex}" attrib="translate"> ${position} </Vertex>\n`;
    });
    append(`\t<Frame number="${frame}">\n${lines.join("")}\t</Frame>\n`);
  }
  append("</NCCAPointBake>\n");
}

/** A motion capture of 31 joints in five chains, at 120 frames a second. 2,750 frames make about 2 MB. */
export function bvhText(frames: number): string {
  const random = seededRandom(3);
  const turns = "Zrotation Yrotation Xrotation";
  const chain = (name: number, left: number): string =>
    left === 0
      ? "End Site\n{\nOFFSET 0 1 0\n}\n"
      : `JOINT limb${name}_${left}\n{\nOFFSET ${name - 2} 2 0\nCHANNELS 3 ${turns}\n${chain(name, left - 1)}}\n`;
  const waves = Array.from({ length: 96 }, () => ({ size: 40 * random(), rate: random() / 20, phase: 7 * random() }));
  const rows = Array.from(
    { length: frames },
    (_, frame) => waves.map(({ size, rate, phase }) => (size * Math.sin(rate * frame + phase)).toFixed(4)).join(" "),
  );
  return `HIERARCHY\nROOT Hips\n{\nOFFSET 0 0 0\nCHANNELS 6 Xposition Yposition Zposition ${turns}\n` +
    `${[0, 1, 2, 3, 4].map((name) => chain(name, 6)).join("")}}\n` +
    `MOTION\nFrames: ${frames}\nFrame Time: 0.0083333\n${rows.join("\n")}\n`;
}
