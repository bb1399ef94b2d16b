// Dresses a scene in code: the walker, edited to lean forward, gets a cape. Usage: cape.ts [OUTPUT]
import { deg, load, rotateY } from "../mod.ts";

const here = (name: string) => new URL(name, import.meta.url);
const walker = await load(here("walker.lua"), here("walk.csv"));
walker.rmul("torso", (t) => rotateY(deg(15) * Math.min(t, 1)));

const dressed = await walker.simulate({
  parameters: {
    frameNumber: 73,
    stepsPerFrame: 16,
    timestep: 1 / 480,
    localGlobal: 20,
    gravity: [0, 0, -9.81],
    selfCollision: false,
  },
  meshes: [{
    objFilename: here("cape.obj").href,
    color: "forestgreen",
    areaDensity: 0.3,
    stretching: 150,
    bending: 5e-5,
    materialIdentifier: 0,
    pins: [{ box: [[-1, -1, 1.41], [1, 1, 2]], path: "torso" }],
  }],
  frictionCoefficients: [[0.3]],
});
await dressed.render(Deno.args[0] ?? "out/cape.mp4");
