// The arm of docs/tutorial.md. Other programs import it; it writes nothing itself.
import { box, cylinder, deg, rotateY, Scene, sphere, translate } from "../mod.ts";

/** A new scene: a base, an upper arm, a forearm and a hand. Lengths are in metres. */
export function makeArm(): Scene {
  const post = cylinder(0.06, 0.6, { color: "slategray", matrix: translate(0, 0, 0.3) });
  const upperArm = box([0.6, 0.08, 0.08], { color: "steelblue", matrix: translate(0.3, 0, 0) });
  const forearm = box([0.4, 0.06, 0.06], { color: "darkorange", matrix: translate(0.2, 0, 0) });
  const hand = sphere(0.05, { color: "crimson" });

  const shoulder = translate(0, 0, 0.6).multiply(rotateY(deg(-20)));
  const elbow = translate(0.6, 0, 0).multiply(rotateY(deg(50)));

  return new Scene()
    .frame("/base", { visual: post })
    .frame("/base/upper_arm", { matrix: shoulder, visual: upperArm })
    .frame("/base/upper_arm/forearm", { matrix: elbow, visual: forearm })
    .frame("/base/upper_arm/forearm/hand", {
      matrix: translate(0.4, 0, 0),
      visual: hand,
    });
}

/** The same arm with three hinges: it turns on its base, and bends at the shoulder and the elbow. */
export function makeJointedArm(): Scene {
  return makeArm()
    .frame("base", { joint: { name: "turn", axis: "z" } })
    .frame("upper_arm", { joint: { name: "shoulder", axis: "y", range: [deg(-70), deg(70)] } })
    .frame("forearm", { joint: { name: "elbow", axis: "y", range: [deg(-45), deg(100)] } });
}
