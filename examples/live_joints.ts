// Shows a model whose joints are driven by JSON lines on standard input. Usage: live_joints.ts MODEL
// A line is an object of values by name, such as {"elbow": 0.5}, or a list with a number for each coordinate.
import { createInterface } from "node:readline";
import { stdin } from "node:process";
import { load } from "../mod.ts";

const scene = await load(Deno.args[0] ?? new URL("gripper.urdf", import.meta.url));
const viewer = await scene.view();
const lines = createInterface({ input: stdin });
viewer.closed.finally(() => lines.close());

// The window draws the latest values, however fast they come. A bad line is reported, and the stream goes on.
let lineNumber = 0;
for await (const line of lines) {
  lineNumber++;
  if (line.trim() === "") continue;
  try {
    scene.set(JSON.parse(line));
  } catch (error) {
    console.error(
      `line ${lineNumber}: ${error instanceof SyntaxError ? "this is not JSON." : (error as Error).message}`,
    );
  }
}
await viewer.closed;
