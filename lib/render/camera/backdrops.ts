// The parts that a camera should not try to hold: floors, walls and skies that are much larger than the rest.
import { length, subtract, type Vec3, vectorAt } from "../../math/vector.ts";
import { boxAlong } from "../../mesh/hull.ts";

/** How many times the size of the rest a floor or wall, and a sky, must be. */
const FLOOR_RATIO = 2.5, SKY_RATIO = 4;
/** With fewer parts inside it, a large ball may well be the subject. */
const FEWEST_UNDER_SKY = 4;

interface Part {
  visual: number;
  outline: number[];
  centre: Vec3;
  /** Of its box, shortest first. */
  sides: number[];
}

function isFlat({ sides: [thin, middle] }: Part): boolean {
  return thin < middle / 20;
}

/** A ball or a dome: unlike a box's, its outline has many corners, and none is far outside its widest radius. */
function isRound({ outline, centre, sides: [, middle, longest] }: Part): boolean {
  if (outline.length < 3 * 30 || middle < 0.95 * longest) return false;
  for (let at = 0; at < outline.length; at += 3) {
    if (length(subtract(vectorAt(outline, at), centre)) > 0.58 * longest) return false;
  }
  return true;
}

/** `outlines` has xyz triples for each visual. Only the `rigid` visuals can be backdrops. */
export function backdropsAmong(outlines: number[][], rigid: number[], axes: Vec3[]): Set<number> {
  const parts = rigid.filter((visual) => outlines[visual].length > 0).map((visual): Part => {
    const { centre, sides } = boxAlong(outlines[visual], axes);
    return { visual, outline: outlines[visual], centre, sides: sides.sort((a, b) => a - b) };
  });
  const restOf = (leftOut: Part[]): { count: number; centre: Vec3; size: number } => {
    const visuals = new Set(leftOut.map(({ visual }) => visual));
    const rest = outlines.filter((outline, visual) => outline.length > 0 && !visuals.has(visual));
    const { centre, sides } = boxAlong(rest.flat(), axes);
    return { count: rest.length, centre, size: rest.length > 0 ? length(sides) : 0 };
  };
  const flat = parts.filter(isFlat), thick = parts.filter((part) => !isFlat(part));
  const isSky = (part: Part): boolean => {
    if (!isRound(part)) return false;
    const { count, centre, size } = restOf([...flat, part]), width = part.sides[2];
    return count >= FEWEST_UNDER_SKY && width > SKY_RATIO * size && length(subtract(centre, part.centre)) < width / 3;
  };
  const skies = thick.sort((a, b) => b.sides[2] - a.sides[2]).slice(0, 1).filter(isSky);
  const { size } = restOf([...flat, ...skies]);
  const floors = flat.filter(({ sides: [, middle] }) => size > 0 && middle > FLOOR_RATIO * size);
  return new Set([...floors, ...skies].map(({ visual }) => visual));
}
