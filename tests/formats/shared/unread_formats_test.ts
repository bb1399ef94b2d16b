import assert from "node:assert/strict";
import { assertRefused } from "../../support/assert.ts";
import { open } from "../../support/open.ts";
import { joint, links, robot } from "../../support/urdf.ts";

const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const URDF = robot(links("a", "b"), joint("j", "prismatic", "a", "b"));
const zipOf = (name) => `PK\x03\x04${"\0".repeat(26)}${name}${URDF}`;

const SAMPLES = [
  ["SDF", ".sdf", '<?xml version="1.0"?>\n<!-- from a <robot> -->\n<sdf version="1.7"><mesh></mesh></sdf>'],
  ["MJCF", ".mjcf", '<mujoco model="m"/>'],
  ["OpenSim", ".osim", '<OpenSimDocument Version="40000"/>'],
  ["USD", ".usda", "#usda 1.0\n"],
  ["USD", ".usdz", zipOf("scene.usdc")],
  ["STEP", ".step", "ISO-10303-21;\nHEADER;\n"],
  ["Alembic", ".abc", "Ogawa\xff\0\x01"],
  ["MCAP", ".mcap", `\x89MCAP0\r\n${URDF}`],
  ["ROS bag", ".bag", `#ROSBAG V2.0\n${URDF}`],
  ["ROS 2 bag", ".db3", "SQLite format 3\0"],
  ["NumPy", ".npy", "\x93NUMPY\x01\0"],
  ["NumPy", ".npz", zipOf("q.npy")],
  ["zip archive", ".zip", zipOf("r.urdf")],
  ["archive", ".gz", "\x1f\x8b\x08\0"],
  ["archive", ".tar", `${"r.urdf".padEnd(257, "\0")}ustar\x0000${URDF}`],
];

Deno.test("a format that is not read is named by its content, whatever the file is called", async () => {
  for (const [name, own, content] of SAMPLES) {
    for (const extension of [own, "", ".xml", ".urdf", ".csv", ".stl"]) {
      const message = new RegExp(`${name}.*arcstack does not read\\. \\w+`);
      await assertRefused(() => open({ [`a${extension}`]: bytesOf(content) }), message);
    }
  }
});

Deno.test("or by its extension, or by a hint, if no reader takes it", async () => {
  for (const [name, extension] of SAMPLES) {
    await assertRefused(() => open({ [`a${extension}`]: "?" }), new RegExp(name));
  }
  await assertRefused(() => open({ "a.xlsx": bytesOf(zipOf("xl")) }), /spreadsheet.*as CSV/);
  await assertRefused(() => open({ trial: bytesOf("\x02P\x01\0") }), /C3D/);
  await assertRefused(() => open({ "a.xml": `<!--${" ".repeat(5000)}--><mujoco/>` }), /MJCF/);
});

Deno.test("a file that we can read is read, though its name or its title suggests another format", async () => {
  const { scene } = await open({ "r.sdf": URDF, "q.txt": "gait\nendheader\ntime\tj\n0\t2\n" });
  assert.equal(scene.at(0).position("b").x, 2);
});
