// Sorts batches and their instances by depth. `back` is the unit vector from the camera's target to its eye.
import { dot, type Vec3, vectorAt } from "../../math/vector.ts";
import { type Batch, INSTANCE_FLOATS, INSTANCE_POSITION } from "./batches.ts";

/** Fewer instances than this keep the model's order, which then decides between faces that coincide. */
const WORTH_SORTING = 100;

/** Greater for an instance whose origin is nearer to the eye. */
function nearnessOf({ instances }: Batch, instance: number, back: Vec3): number {
  return dot(vectorAt(instances, instance * INSTANCE_FLOATS + INSTANCE_POSITION), back);
}

/** Sorts opaque instances from front to back, so that the depth test spares the lighting of what they hide. */
function nearestFirst(batch: Batch, back: Vec3): Batch {
  const { instances } = batch;
  const count = instances.length / INSTANCE_FLOATS;
  if (batch.layer !== "solid" || count < WORTH_SORTING) return batch;

  const nearness = new Float64Array(count).map((_, instance) => nearnessOf(batch, instance, back));
  const order = Array.from(nearness.keys()).sort((a, b) => nearness[b] - nearness[a]);
  const sorted = instances.slice();
  for (let to = 0; to < count; to++) {
    const from = order[to];
    for (let i = 0; i < INSTANCE_FLOATS; i++) sorted[to * INSTANCE_FLOATS + i] = instances[from * INSTANCE_FLOATS + i];
  }
  return { ...batch, instances: sorted };
}

/**
 * Transparent batches come last, from back to front, so that each blends over what is behind it. One that has no entry
 * in `centres` is sorted by its origin.
 */
export function inDrawOrder(batches: Batch[], back: Vec3, centres: Map<Batch, Vec3>): Batch[] {
  const nearness = (batch: Batch): number => {
    const centre = centres.get(batch);
    return centre ? dot(centre, back) : nearnessOf(batch, 0, back);
  };
  const transparent = batches.filter(({ layer }) => layer === "glass");
  transparent.sort((a, b) => nearness(a) - nearness(b));
  const others = batches.filter(({ layer }) => layer !== "glass");
  return [...others.map((batch) => nearestFirst(batch, back)), ...transparent];
}
