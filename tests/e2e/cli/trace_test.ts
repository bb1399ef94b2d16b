import assert from "node:assert/strict";
import { parseXml } from "../../../lib/codecs/xml/parse.ts";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { cli } from "../../support/run.ts";

Deno.test("the trace command takes wildcards, and writes tables and plots", async () => {
  using folder = tempFolder();
  const files = [
    "trace",
    "examples/gripper.urdf",
    "examples/gripper.csv",
    "--path",
    "finger_*",
    "--relative-to",
    "palm",
  ];
  const [header, row] = (await cli([...files, "--time", "1"])).stdout.trim().split("\n").map((line) => line.split(","));
  assertClose(row.filter((_, i) => /\.(y|speed)$/.test(header[i])).map(Number), [-0.0325, 0.0875, 0.0325, 0.0875]);
  assert.equal((await cli([...files, "--plot", "speed", "-o", folder.path("a.svg")])).code, 0);
  assert.equal(
    parseXml(Deno.readTextFileSync(folder.path("a.svg"))).children.filter(({ name }) => name === "polyline").length,
    2,
  );
});
