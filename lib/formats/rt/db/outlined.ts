// The primitives that are given by flat outlines: a `sketch`, its `extrude`, and the faces of an `nmg`.
import { quote } from "../../../base/errors.ts";
import { checkLimit, limits } from "../../../base/limits.ts";
import type { ManifoldToplevel } from "../../../deps/manifold.ts";
import { length, subtract, type Vec3 } from "../../../math/vector.ts";
import { filledFaces, prism } from "../solids/filled.ts";
import { arc, bezier, chained, circle, crossings } from "../solids/sketch.ts";
import type { FieldReader } from "./fields.ts";
import { itemsOf, textOf, type Word } from "./tcl.ts";

/** A piece of an outline, for a given number of sides to a full circle. */
type Segment = (sides: number) => Vec3[];

async function startKernel(): Promise<ManifoldToplevel> {
  return (await import("../../../deps/manifold.ts")).startManifold();
}

/** From a list such as `carc S 0 E 1 R 5 L 1 O 0`. Undefined for a kind that rt does not draw either. */
function segmentOf(read: FieldReader, vertices: Vec3[], list: Word): Segment | undefined {
  const [kind = "", ...pairs] = itemsOf(list);
  const numbers = (key: string): number[] => {
    const value = pairs.find((_, i) => i % 2 === 1 && textOf(pairs[i - 1]).toUpperCase() === key);
    const values = read.numbersIn(value ?? "", `a segment's ${key}`);
    if (values.length === 0) throw read.error(`the segment ${quote(textOf(list).trim())} has no ${key}.`);
    return values;
  };
  const points = (key: string): Vec3[] => numbers(key).map((index) => read.vertex(vertices, index));
  switch (textOf(kind).toLowerCase()) {
    case "line": {
      const ends = [points("S")[0], points("E")[0]];
      return () => ends;
    }
    case "carc": {
      const [start] = points("S");
      const [end] = points("E");
      const [radius] = numbers("R");
      if (radius <= 0) return (sides) => circle(end, length(subtract(start, end)), sides);
      const bend = { radius, centreIsLeft: numbers("L")[0] !== 0, clockwise: numbers("O")[0] !== 0 };
      return (sides) => arc([start, end], bend, sides);
    }
    case "bezier": {
      const controls = points("P");
      checkLimit("segments", controls.length, read.database.place(read.primitive.line));
      return (sides) => bezier(controls, sides / 4);
    }
  }
}

export function sketch(read: FieldReader): undefined {
  const flat = read.numbers("VL", 2, { list: true });
  const vertices = Array.from({ length: flat.length / 2 }, (_, i): Vec3 => [flat[2 * i], flat[2 * i + 1], 0]);
  const segments = read.fields.lists("SL").flat().map((list) => segmentOf(read, vertices, list));
  if (!segments.every((segment) => segment !== undefined)) return;
  read.primitive.outlines = (sides) => {
    const place = read.database.place(read.primitive.line);
    let count = 0;
    const { loops, closed } = chained(segments.map((segment) => {
      const points = segment(sides);
      checkLimit("booleanVertices", count += points.length, place);
      return points;
    }));
    // Each crossing makes two corners at each end of an extrusion, and a tangle has very many.
    checkLimit("booleanVertices", count + 4 * crossings(loops, limits.booleanVertices / 4), place);
    if (!closed) read.warn("an outline does not close, so its ends are joined by a straight line.");
    return loops;
  };
}

export function extrude(read: FieldReader): undefined {
  const [base, height, u, v] = read.vectors("V H A B");
  const name = read.fields.text("S") ?? "";
  const { primitive } = read;
  primitive.finish = async () => {
    const outlines = read.database.primitive(name)?.outlines;
    if (!outlines) {
      primitive.kind += ` without a sketch ${quote(name)} of lines, arcs and Beziers`;
      return undefined;
    }
    const kernel = await startKernel();
    return { surface: (sides) => prism(kernel, outlines(sides), { base, height, u, v }) };
  };
}

/** Each `F` is a face: its loops of vertices, with the holes wound the other way. */
export function nmg(read: FieldReader): undefined {
  const vertices = read.points("V");
  const faces = read.fields.lists("F").map((loops) =>
    loops.map((loop) => read.numbersIn(loop, "a face").map((index) => read.vertex(vertices, index)))
  );
  read.primitive.finish = async () => {
    const kernel = await startKernel();
    return { surface: () => filledFaces(kernel, faces), loose: true };
  };
}
