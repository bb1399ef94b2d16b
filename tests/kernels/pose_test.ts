import { Euler, Matrix4, Quaternion, Vector3 } from "../../lib/deps/three.ts";
import { Scene } from "../../mod.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";

const triple = fc.array(fc.integer({ min: 1, max: 20 }).map((n) => n / 10), { minLength: 3, maxLength: 3 });
/** Two keys, which are often the same, or no track at all. */
const track = fc.option(fc.oneof(triple.map((value) => [value, value]), fc.tuple(triple, triple)), { nil: undefined });
const turn = (angles) => new Quaternion().setFromEuler(new Euler(...angles));

Deno.test("a chain of still and moving tracks agrees with three, whichever way the kernel takes each link", async () => {
  const link = fc.record({
    offset: triple,
    tilt: fc.option(triple),
    translation: track,
    rotation: track,
    scale: track,
  });
  const property = fc.property(fc.array(link, { minLength: 1, maxLength: 4 }), (links) => {
    const scene = new Scene();
    const world = new Matrix4();
    const time = 0.3;
    const blend = (keys, rest) => keys ? new Vector3(...keys[0]).lerp(new Vector3(...keys[1]), time) : rest;
    let path = "";
    for (const { offset, tilt, translation, rotation, scale } of links) {
      const matrix = new Matrix4().makeRotationFromQuaternion(turn(tilt ?? [])).setPosition(...offset);
      scene.frame(path += "/link", { matrix });
      if (translation || rotation || scale) {
        scene.animate(path, { times: [0, 1], translation, scale, rotation: rotation?.map((it) => turn(it).toArray()) });
      }
      const turned = rotation ? turn(rotation[0]).slerp(turn(rotation[1]), time) : new Quaternion();
      const moved = new Matrix4().compose(
        blend(translation, new Vector3()),
        turned,
        blend(scale, new Vector3(1, 1, 1)),
      );
      world.multiply(matrix).multiply(moved);
    }
    assertClose(scene.at(time).world(path).elements, world.elements);
  });
  await fc.assert(property, { numRuns: 500 });
});
