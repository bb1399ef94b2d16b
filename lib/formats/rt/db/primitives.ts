// From a primitive's named fields to its shape. Fields are checked at once; meshing waits until it is asked for.
import { checkLimit } from "../../../base/limits.ts";
import { normalize, scaled, type Vec3 } from "../../../math/vector.ts";
import { cone, dome, ellipsoid, hourglass, particle, torus, trough } from "../solids/curved.ts";
import { arb, type HalfSpace, polyhedron, waterlines } from "../solids/faceted.ts";
import { pipe } from "../solids/pipe.ts";
import { flipped, fromPolygons, type Surface } from "../solids/surface.ts";
import { FieldReader, type Fields } from "./fields.ts";
import type { Database, PrimitiveObject, Solid } from "./objects.ts";
import { extrude, nmg, sketch } from "./outlined.ts";
import { binunif, dsp } from "./terrain.ts";

/** Binds a mesher's arguments, all but the last. */
function shapeOf<Values extends unknown[]>(mesher: (...all: [...Values, number]) => Surface, ...values: Values): Solid {
  return { surface: (segments) => mesher(...values, segments) };
}

function bot(read: FieldReader): Solid {
  const points = read.points("V");
  const triangles = read.numbers("F", 3, { list: true });
  for (const index of triangles) read.vertex(points, index);
  const clockwise = /^(lh|cw|3)$/.test(read.fields.text("orient") ?? "");
  return { surface: () => clockwise ? flipped({ points, triangles }) : { points, triangles }, loose: true };
}

const ell = (read: FieldReader): Solid => shapeOf(ellipsoid, read.vectors("V")[0], read.vectors("A B C"));
const tgc = (read: FieldReader): Solid =>
  shapeOf(cone, read.vectors("V")[0], read.vectors("H")[0], read.vectors("A B C D"));

const KINDS = new Map<string, (read: FieldReader) => Solid | undefined>(Object.entries(
  {
    ell,
    sph: ell,
    tgc,
    rec: tgc,
    bot,
    dsp,
    binunif,
    sketch,
    extrude,
    nmg,
    arb8: (read) => shapeOf<[Vec3[]]>(arb, read.vectors("V1 V2 V3 V4 V5 V6 V7 V8")),
    half: (read) => read.halfSpace([...read.vectors("N")[0], ...read.scalars("d")]),
    part: (read) => shapeOf(particle, read.vectors("V")[0], read.vectors("H")[0], read.scalars("r_v r_h")),
    epa: (read) => shapeOf(dome, read.vectors("V")[0], read.vectors("H A"), [...read.scalars("r_1 r_2"), Infinity]),
    ehy: (read) => shapeOf(dome, read.vectors("V")[0], read.vectors("H A"), read.scalars("r_1 r_2 c")),
    rpc: (read) => shapeOf(trough, read.vectors("V")[0], read.vectors("H B"), [...read.scalars("r"), Infinity]),
    rhc: (read) => shapeOf(trough, read.vectors("V")[0], read.vectors("H B"), read.scalars("r c")),
    hyp: (read) => shapeOf(hourglass, read.vectors("V")[0], read.vectors("H A"), read.scalars("b bnr")),
    tor(read) {
      const [centre, axis] = read.vectors("V H");
      const [radius, minor] = read.scalars("r_a r_h");
      return shapeOf(torus, centre, axis, { radius, major: scaled(normalize(axis), minor), minor });
    },
    eto(read) {
      const [centre, axis, major] = read.vectors("V N C");
      const [radius, minor] = read.scalars("r r_d");
      return shapeOf(torus, centre, axis, { radius, major, minor });
    },
    pipe: (read) =>
      shapeOf(
        pipe,
        read.series("V", (i) => {
          const [outer, inner, bendRadius] = read.scalars(`O${i} I${i} R${i}`);
          return { at: read.vectors(`V${i}`)[0], outer, inner, bendRadius };
        }),
      ),
    arbn(read) {
      const halves = read.series("P", (i) => read.halfSpace(read.numbers(`P${i}`, 4)));
      checkLimit("segments", halves.length, read.database.place(read.primitive.line));
      return shapeOf<[HalfSpace[]]>(polyhedron, halves);
    },
    ars(read) {
      const curves = read.series("C", (i) => read.points(`C${i}`));
      if (curves.some(({ length }) => length !== curves[0].length)) throw read.error("its curves differ in length.");
      return { ...shapeOf<[Vec3[][]]>(waterlines, curves), loose: true };
    },
    poly(read) {
      const faces = read.series("F", (i) => read.points(`F${i}`));
      return { ...shapeOf<[Vec3[][]]>(fromPolygons, faces), loose: true };
    },
  } satisfies Record<string, (read: FieldReader) => Solid | undefined>,
));

export function addPrimitive(database: Database, primitive: PrimitiveObject, fields: Fields): void {
  primitive.shape = KINDS.get(primitive.kind)?.(new FieldReader(primitive, fields, database));
  database.add(primitive);
}
