// From a primitive's named fields to its shape. Fields are checked at once; meshing waits until it is asked for.
import { type ArcstackError, quote } from "../../../core/errors.ts";
import { checkLimit } from "../../../core/limits.ts";
import { identity, transposed } from "../../../core/matrix.ts";
import { length, normalize, times, type Vec3, vectorAt } from "../../../core/vector.ts";
import { cone, dome, ellipsoid, particle, torus, trough } from "../solids/curved.ts";
import { arb, type HalfSpace, polyhedron, terrain, waterlines } from "../solids/faceted.ts";
import { pipe } from "../solids/pipe.ts";
import { flipped, fromPolygons, type Surface, transformed } from "../solids/surface.ts";
import type { Database, Primitive, Shape } from "./objects.ts";

/** A primitive's values, under the names that version 5 gives them. */
export interface Fields {
  has(key: string): boolean;
  /** All the numbers of a field that is there. */
  numbers(key: string): number[];
  text(key: string): string | undefined;
}

class Reader {
  constructor(readonly primitive: Primitive, readonly fields: Fields, readonly database: Database) {}

  error(cause: string): ArcstackError {
    const { kind, name, line } = this.primitive;
    return this.database.error(`${kind} ${quote(name)}: ${cause}`, line);
  }

  /** A field's numbers: `count` of them or, for a `list`, any multiple. */
  numbers(key: string, count: number, { list = false } = {}): number[] {
    if (!this.fields.has(key)) throw this.error(`${key} is missing. Is the file cut short?`);
    const values = this.fields.numbers(key);
    if (list ? values.length % count === 0 : values.length === count) return values;
    throw this.error(`expected ${list ? "a multiple of " : ""}${count} numbers for ${key}, found ${values.length}.`);
  }

  vectors(keys: string): Vec3[] {
    return keys.split(" ").map((key) => vectorAt(this.numbers(key, 3)));
  }

  scalars(keys: string): number[] {
    return keys.split(" ").map((key) => this.numbers(key, 1)[0]);
  }

  points(key: string): Vec3[] {
    const values = this.numbers(key, 3, { list: true });
    checkLimit("vertices", values.length / 3, this.database.place(this.primitive.line));
    return Array.from({ length: values.length / 3 }, (_, i) => vectorAt(values, i * 3));
  }

  /** Reads an entry for each of the fields `prefix`0, `prefix`1... */
  series<Entry>(prefix: string, read: (index: number) => Entry): Entry[] {
    const entries = [read(0)];
    while (this.fields.has(prefix + entries.length)) entries.push(read(entries.length));
    return entries;
  }

  halfSpace([x, y, z, distance]: number[]): HalfSpace {
    const size = length([x, y, z]);
    if (size === 0) throw this.error("a plane's normal has no length.");
    return { normal: normalize([x, y, z]), distance: distance / size };
  }
}

/** Binds a mesher's arguments, all but the last. */
function meshed<Values extends unknown[]>(mesher: (...all: [...Values, number]) => Surface, ...values: Values): Shape {
  return { surface: (segments) => mesher(...values, segments) };
}

function bot(read: Reader): Shape {
  const points = read.points("V"), triangles = read.numbers("F", 3, { list: true });
  const wrong = triangles.find((index) => !Number.isInteger(index) || index < 0 || index >= points.length);
  if (wrong !== undefined) throw read.error(`a face names vertex ${wrong}, but there are ${points.length}, from 0.`);
  const clockwise = /^(lh|cw|3)$/.test(read.fields.text("orient") ?? "");
  return { surface: () => clockwise ? flipped({ points, triangles }) : { points, triangles }, loose: true };
}

function dsp(read: Reader): undefined {
  const { fields, primitive } = read, file = fields.text("file") ?? fields.text("name");
  if (!file) return;
  const [width, depth] = read.scalars("w n");
  if (![width, depth].every((count) => Number.isInteger(count) && count > 1)) {
    throw read.error(`expected a grid of at least 2 by 2, found ${width} by ${depth}.`);
  }
  const matrix = fields.has("stom") ? transposed(read.numbers("stom", 16)) : identity();
  primitive.heights = {
    name: file,
    inDatabase: fields.text("src")?.startsWith("o") ?? false,
    shape(bytes) {
      if (bytes.length < 2 * width * depth) {
        throw read.error(`expected ${2 * width * depth} bytes in ${quote(file)}, found ${bytes.length}.`);
      }
      const height = (x: number, y: number): number =>
        bytes[2 * (y * width + x)] * 256 + bytes[2 * (y * width + x) + 1];
      return { surface: (segments) => transformed(terrain(height, [width, depth], segments), matrix) };
    },
  };
}

/** Raw data in hexadecimal, which has no shape but may hold a terrain's heights. */
function binunif(read: Reader): undefined {
  const digits = read.fields.text("D")?.replace(/\s+/g, "") ?? "";
  if (digits.length % 2 !== 0 || /[^\da-f]/i.test(digits)) {
    throw read.error("expected pairs of hexadecimal digits for D.");
  }
  read.primitive.bytes = Uint8Array.fromHex(digits);
}

const ell = (read: Reader): Shape => meshed(ellipsoid, read.vectors("V")[0], read.vectors("A B C"));
const tgc = (read: Reader): Shape => meshed(cone, read.vectors("V")[0], read.vectors("H")[0], read.vectors("A B C D"));

const KINDS = new Map<string, (read: Reader) => Shape | undefined>(Object.entries(
  {
    ell,
    sph: ell,
    tgc,
    rec: tgc,
    bot,
    dsp,
    binunif,
    arb8: (read) => meshed<[Vec3[]]>(arb, read.vectors("V1 V2 V3 V4 V5 V6 V7 V8")),
    half: (read) => read.halfSpace([...normalize(read.vectors("N")[0]), ...read.scalars("d")]),
    part: (read) => meshed(particle, read.vectors("V")[0], read.vectors("H")[0], read.scalars("r_v r_h")),
    epa: (read) => meshed(dome, read.vectors("V")[0], read.vectors("H A"), [...read.scalars("r_1 r_2"), Infinity]),
    ehy: (read) => meshed(dome, read.vectors("V")[0], read.vectors("H A"), read.scalars("r_1 r_2 c")),
    rpc: (read) => meshed(trough, read.vectors("V")[0], read.vectors("H B"), [...read.scalars("r"), Infinity]),
    rhc: (read) => meshed(trough, read.vectors("V")[0], read.vectors("H B"), read.scalars("r c")),
    tor(read) {
      const [centre, axis] = read.vectors("V H"), [radius, minor] = read.scalars("r_a r_h");
      return meshed(torus, centre, axis, { radius, major: times(normalize(axis), minor), minor });
    },
    eto(read) {
      const [centre, axis, major] = read.vectors("V N C"), [radius, minor] = read.scalars("r r_d");
      return meshed(torus, centre, axis, { radius, major, minor });
    },
    pipe: (read) =>
      meshed(
        pipe,
        read.series("V", (i) => {
          const [outer, inner, bendRadius] = read.scalars(`O${i} I${i} R${i}`);
          return { at: read.vectors(`V${i}`)[0], outer, inner, bendRadius };
        }),
      ),
    arbn(read) {
      const halves = read.series("P", (i) => read.halfSpace(read.numbers(`P${i}`, 4)));
      checkLimit("segments", halves.length, read.database.place(read.primitive.line));
      return meshed<[HalfSpace[]]>(polyhedron, halves);
    },
    ars(read) {
      const curves = read.series("C", (i) => read.points(`C${i}`));
      if (curves.some(({ length }) => length !== curves[0].length)) throw read.error("its curves differ in length.");
      return { ...meshed<[Vec3[][]]>(waterlines, curves), loose: true };
    },
    poly(read) {
      const faces = read.series("F", (i) => read.points(`F${i}`));
      return { ...meshed<[Vec3[][]]>(fromPolygons, faces), loose: true };
    },
  } satisfies Record<string, (read: Reader) => Shape | undefined>,
));

export function addPrimitive(database: Database, primitive: Primitive, fields: Fields): void {
  primitive.shape = KINDS.get(primitive.kind)?.(new Reader(primitive, fields, database));
  database.add(primitive);
}
