// glTF is in metres, but we also write it with a scene's numbers as they are. The generator's name tells the two apart.
import { isSameUnit } from "../../math/units.ts";
import type { Model } from "../../model/model.ts";

/** For a scene that is not known to be in metres. Release 0.1.0 wrote every scene so. */
const IN_ANY_UNIT = "arcstack";
const IN_METRES = "arcstack, in metres";

export function generatorFor({ metersPerUnit }: Model): string {
  return isSameUnit(metersPerUnit ?? NaN, 1) ? IN_METRES : IN_ANY_UNIT;
}

/** The length of a file's unit in metres, if it is known. */
export function unitOfGenerator(generator: unknown): number | undefined {
  return generator === IN_ANY_UNIT ? undefined : 1;
}
