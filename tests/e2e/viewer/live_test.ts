// Values that change while a window is open.
import assert from "node:assert/strict";
import { tempFolder } from "../../support/folder.ts";
import { ROOT } from "../../support/run.ts";
import { isBlue, isRed, start, virtualScreen } from "../../support/screen.ts";

const FLAGS = ["run", "--quiet", "-A", "--unstable-webgpu"];

/** A red block that slides up on a long grey rail. */
const LIFT = `<robot name="lift">
  <link name="rail"><visual><geometry><box size="0.05 0.05 4"/></geometry></visual></link>
  <link name="car"><visual><geometry><box size="0.5 0.5 0.5"/></geometry>
    <material name="red"><color rgba="1 0 0 1"/></material></visual></link>
  <joint name="height" type="prismatic"><parent link="rail"/><child link="car"/><axis xyz="0 0 1"/></joint>
</robot>`;

async function type({ child }, text) {
  const writer = child.stdin.getWriter();
  await writer.write(new TextEncoder().encode(text));
  writer.releaseLock();
}

const heightOf = (shot, passes) => shot.find(passes).y;

Deno.test("the example shows a stream of JSON lines, and goes on after a bad one", async () => {
  await using screen = await virtualScreen();
  using folder = tempFolder({ "lift.urdf": LIFT });
  await using app = start(Deno.execPath(), [...FLAGS, `${ROOT}examples/live_joints.ts`, folder.path("lift.urdf")], {
    stdin: "piped",
    env: screen.env,
  });
  const window = await screen.window(() => app.stderr);
  const rest = heightOf(await window.shows("the car", (shot) => shot.find(isRed).count > 100), isRed);

  await type(app, '{"height": 1.5}\n');
  await window.shows("the car higher up", (shot) => heightOf(shot, isRed) < rest - 100);
  await type(app, 'oops\n{"hieght": 1}\n[-1.5]\n');
  await window.shows("the car lower down", (shot) => heightOf(shot, isRed) > rest + 100);
  assert.match(app.stderr, /line 2: this is not JSON.\nline 3: .*Did you mean "height"/);
  await window.key("Escape");
  assert.equal((await app.ended()).code, 0, app.stderr);
});

Deno.test("refresh redraws a paused window for a function that reads a variable, and a label goes along", async () => {
  await using screen = await virtualScreen();
  const script = `
    import { load } from ${JSON.stringify(new URL("../../../mod.ts", import.meta.url))};
    let height = 0;
    const scene = (await load("lift.urdf")).set({ height: () => height }).label("car", "MMMMMM", { color: "blue" });
    const viewer = await scene.view({ size: [640, 480] });
    for await (const _ of Deno.stdin.readable) {
      height = 1.5;
      viewer.refresh();
    }`;
  using folder = tempFolder({ "lift.urdf": LIFT, "script.ts": script });
  await using app = start(Deno.execPath(), [...FLAGS, "script.ts"], {
    cwd: folder.root,
    stdin: "piped",
    env: screen.env,
  });
  const window = await screen.window(() => app.stderr);
  const isLabel = (color) => isBlue(color) && color[2] > 200;
  const before = await window.shows(
    "the car and its label",
    (shot) => shot.find(isRed).count > 100 && shot.find(isLabel).count > 20,
  );
  await type(app, "go\n");
  const hasRisen = (shot) => [isRed, isLabel].every((passes) => heightOf(shot, passes) < heightOf(before, passes) - 60);
  await window.shows("both higher up", hasRisen);
});
