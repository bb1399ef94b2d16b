import { BVHLoader } from "npm:three@0.187.0/examples/jsm/loaders/BVHLoader.js";
import * as three from "../../../lib/deps/three.ts";
import { corpusTest } from "../../support/corpus.ts";
import { compare, marks, namesIn, path, timesIn } from "../../support/mesh_corpus.ts";
import { open, sizeOf } from "../../support/open.ts";

corpusTest("every BVH agrees with three", async () => {
  for (const name of namesIn("bvh", /\.bvh$/)) {
    // three adds the root's position channels to its offset, which is a fault, so it is given none.
    const text = Deno.readTextFileSync(path(name)).replace(/OFFSET.*/, "OFFSET 0 0 0");
    const { skeleton: { bones }, clip } = new BVHLoader().parse(text);
    const mixer = new three.AnimationMixer(bones[0]);
    const { scene } = await open([path(name)]);
    mixer.clipAction(clip).play();
    const errors = timesIn(clip.duration, 300).map((time) => {
      mixer.setTime(time);
      bones[0].updateMatrixWorld();
      const pose = scene.at(time);
      const size = sizeOf(bones.flatMap(({ matrixWorld }) => matrixWorld.elements.slice(12, 15)));
      const ours = scene.paths.flatMap((path) => marks(pose.world(path), size));
      return compare(ours, bones.flatMap(({ matrixWorld }) => marks(matrixWorld, size)), `${name} at ${time}`, size);
    });
    console.log(`${name}: largest error ${Math.max(...errors).toExponential(1)} of the size`);
  }
});
