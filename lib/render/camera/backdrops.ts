// Finds the backdrops: floors, walls and skies so much larger than the rest that the camera should not try to fit them.
import { add, cross, dot, length, scaled, subtract, type Vec3, vectorAt } from "../../math/vector.ts";
import { boxAlong, meshHull, spanAlong } from "../../mesh/hull.ts";
import type { Mesh } from "../../model/geometry.ts";

/** How many times the size of the rest a floor or a wall must be. */
const FLOOR_RATIO = 2.5;
/** The same for a sky. */
const SKY_RATIO = 4;
/** The same for a hollow sky, which would hide all that it was made to hold. */
const HOLLOW_SKY_RATIO = 2.5;
/** With fewer visuals inside it, a large solid ball may well be the subject. */
const FEWEST_UNDER_SKY = 4;
/** A box is flat if its middle side is this many times its shortest. */
const FLAT_RATIO = 20;
/** The hull of a ball or a dome has at least this many points. */
const FEWEST_ROUND_POINTS = 30;

/** The sphere of a sky or of a dome, in world coordinates. */
export interface Sky {
  centre: Vec3;
  radius: number;
}

/** A visual that might be a backdrop, in world coordinates. */
interface Candidate {
  visual: number;
  /** Its hull, as xyz triples. */
  outline: number[];
  /** The centre of its bounding box. */
  centre: Vec3;
  /** The sides of that box, shortest first. */
  sides: number[];
}

function isFlat({ sides: [shortest, middle] }: Candidate): boolean {
  return shortest < middle / FLAT_RATIO;
}

/** A ball or a dome: unlike a box's, its outline has many corners, and none is far outside its widest radius. */
function isRound({ outline, centre, sides: [, middle, longest] }: Candidate): boolean {
  if (outline.length < 3 * FEWEST_ROUND_POINTS || middle < 0.95 * longest) return false;
  for (let at = 0; at < outline.length; at += 3) {
    if (length(subtract(vectorAt(outline, at), centre)) > 0.58 * longest) return false;
  }
  return true;
}

/** Whether a round mesh is a thin shell, or faces inwards: its signed volume is then far less than a ball's. */
export function isHollow(mesh: Mesh): boolean {
  const { positions, triangles } = mesh;
  const { centre, sides } = boxAlong(meshHull(mesh), [[1, 0, 0], [0, 1, 0], [0, 0, 1]]);
  const cornerAt = (corner: number): Vec3 => subtract(vectorAt(positions, triangles[corner] * 3), centre);
  let volume = 0;
  for (let first = 0; first < triangles.length; first += 3) {
    volume += dot(cornerAt(first), cross(cornerAt(first + 1), cornerAt(first + 2))) / 6;
  }
  const ballVolume = sides[0] * sides[1] * sides[2] * Math.PI / 6;
  return triangles.length > 0 && volume < ballVolume / 3;
}

/** The sphere that touches the top of a ball or of a dome, and is as wide. */
function sphereOf({ outline, centre, sides }: Candidate, up: Vec3): Sky {
  const radius = sides[2] / 2;
  const [, top] = spanAlong(outline, up);
  return { centre: add(centre, scaled(up, top - radius - dot(centre, up))), radius };
}

/** The number of the other visuals, and the centre and diagonal of the box around them. */
function measureRest(outlines: number[][], leftOut: Candidate[], axes: Vec3[]) {
  const visuals = new Set(leftOut.map(({ visual }) => visual));
  const rest = outlines.filter((outline, visual) => outline.length > 0 && !visuals.has(visual));
  const { centre, sides } = boxAlong(rest.flat(), axes);
  return { count: rest.length, centre, size: rest.length > 0 ? length(sides) : 0 };
}

/**
 * `outlines` has xyz triples for each visual. Only the `rigid` visuals can be backdrops. `axes` are the model's left, up
 * and front.
 */
export function backdropsAmong(
  outlines: number[][],
  { rigid, isOpaqueShell }: { rigid: number[]; isOpaqueShell(visual: number): boolean },
  axes: Vec3[],
): { backdrops: Set<number>; sky?: Sky } {
  const shown = rigid.filter((visual) => outlines[visual].length > 0);
  const candidates = shown.map((visual): Candidate => {
    const { centre, sides } = boxAlong(outlines[visual], axes);
    return { visual, outline: outlines[visual], centre, sides: sides.toSorted((a, b) => a - b) };
  });
  const flat = candidates.filter(isFlat);
  const thick = candidates.filter((candidate) => !isFlat(candidate));

  // The largest thick visual is a sky if it is round, and the rest is small and near its centre.
  const skies: Candidate[] = [];
  const [largest] = thick.toSorted((a, b) => b.sides[2] - a.sides[2]);
  if (largest && isRound(largest)) {
    const rest = measureRest(outlines, [...flat, largest], axes);
    const width = largest.sides[2];
    const isCentred = length(subtract(rest.centre, largest.centre)) < width / 3;
    const holdsScene = rest.count >= FEWEST_UNDER_SKY && width > SKY_RATIO * rest.size;
    const hidesRest = rest.count > 0 && width > HOLLOW_SKY_RATIO * rest.size;
    if (isCentred && (holdsScene || (hidesRest && isOpaqueShell(largest.visual)))) skies.push(largest);
  }

  // A flat visual is a floor or a wall if it is much wider than all that remains.
  const { size } = measureRest(outlines, [...flat, ...skies], axes);
  const floors = flat.filter(({ sides: [, middle] }) => size > 0 && middle > FLOOR_RATIO * size);
  const backdrops = new Set([...floors, ...skies].map(({ visual }) => visual));
  return { backdrops, sky: skies[0] && sphereOf(skies[0], axes[1]) };
}
