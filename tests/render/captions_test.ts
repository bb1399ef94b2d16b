// Lines, labels, the title and the time in pictures.
import assert from "node:assert/strict";
import { box, Scene, translate } from "../../mod.ts";
import { assertClose } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { printedBy } from "../support/messages.ts";
import { FRONT, readPng, region, regionOf } from "../support/pictures.ts";

/** Sees x and y from -2 to 2, so a unit is 100 pixels and the origin is at 200, 200. */
const camera = { ...FRONT, eye: [0, 0, 9] };
const LOOK = { camera, size: [400, 400], grid: false, shadow: false, skeleton: false };

async function pictureOf(scene, options = {}) {
  using folder = tempFolder();
  await scene.render(folder.path("a.png"), { ...LOOK, ...options });
  return await readPng(folder.path("a.png"));
}

const slider = () => new Scene({ up: "y" }).frame("/cart", { matrix: (time) => translate(time, 0, 0) });

Deno.test("a line and a label move with their frame, and go when it is hidden", async () => {
  const scene = slider().line("cart", [[0, 0, 0], [0, -1, 0], [0.5, -1, 0]], { color: "blue", width: 4 });
  scene.label("cart", "MMMM", { color: "red" });
  for (const time of [0, 1]) {
    const image = await pictureOf(scene, { time });
    const x = 200 + 100 * time;
    assertClose(regionOf(image, "blue").box, [x, 200, x + 50, 300], 2.5);
    const [left, top, right, bottom] = regionOf(image, "red").box;
    assert.ok(
      left > x && left < x + 15 && right > left + 30 && bottom < 200 && top > 180,
      `${[left, top, right, bottom]}`,
    );
  }
  assert.equal(regionOf(await pictureOf(scene, { labels: false }), "red").count, 0);
  assert.equal(region(await pictureOf(scene.clone().hide("cart"))).count, 0);
  assert.equal(region(await pictureOf(scene.label("cart", null).line("cart", null))).count, 0);
});

Deno.test("a label stays inside the picture, does not cover another, and is left out with its frame", async () => {
  const scene = slider().point("cart", "dot", [0, 0, 0], { color: "white" });
  scene.label("cart", "a long label", { color: "red" }).label("dot", "another", { color: "blue" });
  const image = await pictureOf(scene, { time: 1.95, points: false });
  const [red, blue] = ["red", "blue"].map((color) => regionOf(image, color).box);
  assert.ok(red[2] - red[0] > 50 && red[2] < 400 && blue[1] > red[3], `${red} and ${blue}`);
  assert.equal(region(await pictureOf(scene, { time: 2.5 })).count, 0);
});

Deno.test("a title is in the middle at the top, and the time in the corner", async () => {
  const title = region(await pictureOf(slider(), { title: "HHHHHH" }));
  assertClose(title.centre[0], 200, 2);
  assert.ok(title.box[3] < 40);
  const [first, second] = [
    await pictureOf(slider(), { timestamp: true }),
    await pictureOf(slider(), { timestamp: true, time: 1 }),
  ];
  assert.ok(region(first).count > 20 && region(first).box[2] < 70 && region(first).box[3] < 30);
  assert.notDeepEqual(first.data, second.data);
  assert.match(await printedBy(() => pictureOf(slider(), { title: "膝" })), /the font lacks some characters of "膝"/);
});

Deno.test("each picture of a series has its own text, and is drawn again when that changes", async () => {
  using folder = tempFolder();
  const scene = new Scene({ up: "y" }).frame("/crate", { visual: box([1, 1, 1]) });
  const render = (title) =>
    scene.render(folder.path("f_%d.png"), { ...LOOK, timestamp: true, title, duration: 0.2, quiet: true });
  await render("one");
  await render("two");
  for (const frame of [0, 3, 6]) {
    const alone = await pictureOf(scene, { timestamp: true, title: "two", time: frame / 30 });
    assert.deepEqual((await readPng(folder.path(`f_${frame}.png`))).data, alone.data);
  }
  assert.match(await printedBy(() => scene.label("crate").save(folder.path("a.glb"))), /left out.*labels/);
});
