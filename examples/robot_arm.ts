// A robot arm built in code, moved by keys and by a function of time. Usage: robot_arm.ts [OUTPUT]
import { box, capsule, cylinder, deg, rotateX, rotateZ, Scene, sphere, translate } from "../mod.ts";

const link = (length: number) => [
  capsule(0.05, length + 0.1, { color: "darkorange", matrix: translate(0, 0, length / 2) }),
  cylinder(0.075, 0.14, { color: "slategray", matrix: rotateX(deg(90)) }),
];
const finger = box([0.03, 0.015, 0.12], { color: "dimgray", matrix: translate(0, 0, 0.09) });
const times = [0, 1, 2, 3];

const arm = new Scene()
  .frame("/base", { visual: cylinder(0.18, 0.12, { color: "slategray", matrix: translate(0, 0, 0.06) }) })
  .frame("base/shoulder", { matrix: translate(0, 0, 0.18), visual: link(0.5) })
  .frame("shoulder/elbow", { matrix: translate(0, 0, 0.5), visual: link(0.4) })
  .frame("elbow/wrist", { matrix: translate(0, 0, 0.45), visual: sphere(0.06, { color: "slategray" }) })
  .frame("wrist/finger_l", { matrix: translate(0, 0.035, 0), visual: finger })
  .frame("wrist/finger_r", { matrix: translate(0, -0.035, 0), visual: finger })
  .animate("shoulder", { times, axis: "y", angle: [10, 45, 20, 10].map(deg), interpolation: "cubic" })
  .animate("elbow", { times, axis: "y", angle: [60, 85, 40, 60].map(deg), interpolation: "cubic" })
  .rmul("base", (t) => rotateZ(deg(120) * t));

console.log(arm);
console.log("wrist after 1 s:", arm.at(1).position("wrist").toArray());
const output = Deno.args[0] ?? "out/robot_arm.gif";
await arm.render(output, { size: [560, 400], fps: 25, trails: ["wrist"] });
console.log(`Wrote ${output}`);
