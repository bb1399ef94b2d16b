import assert from "node:assert/strict";
import { zipSync } from "npm:fflate@0.8.4";
import { Matrix4 } from "../../../lib/deps/three.ts";
import { withClip } from "../../../lib/model/model.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, pointsAt, read, resaved, worldAt } from "../../support/imported.ts";
import { animation, armAt, collada, COLLADA_ARM, square } from "../../support/samples.ts";

const NODE = '<node id="a"><translate sid="t">0 0 0</translate><rotate sid="r">0 0 1 0</rotate></node>';
const refused = (content, message) => assertRefused(() => read("a.dae", content), message);
const aboutZ = (degrees) => new Matrix4().makeRotationZ(degrees * Math.PI / 180);
const ARCHIVE = zipSync({ "arm.dae": new TextEncoder().encode(COLLADA_ARM) }, { mtime: "2020-01-01" });

function animated(target, inputs, node = NODE) {
  return read("a.dae", collada(node, { animations: animation("move", target, inputs) }));
}

Deno.test("Collada: morphs precede the skin, and the mesh's own node plays no part", async () => {
  for (const [name, content] of [["arm.dae", COLLADA_ARM], ["arm.xml", COLLADA_ARM], ["arm.zae", ARCHIVE]]) {
    const model = await read(name, content);
    assert.deepEqual([model.clips[0].duration, model.warnings], [2, []]);
    for (const time of [0, 0.7, 2]) assertClose(pointsAt(model, time), armAt(time), 1e-6);
  }
});

Deno.test("Collada: keys close together keep their curve, and their turns of over 180 degrees", async () => {
  const end = 1 / 12;
  const eased = await animated("a/t.X", {
    INPUT: [0, end],
    OUTPUT: [0, 24],
    INTERPOLATION: ["BEZIER", "BEZIER"],
    IN_TANGENT: [0, 0, end * 2 / 3, 24],
    OUT_TANGENT: [end / 3, 16, end, 24],
  });
  assertClose(worldAt(eased, "a", end / 2)[12], 18, 2e-3);

  // The channel may hold the angle alone, or the axis too.
  for (const [target, OUTPUT] of [["a/r.ANGLE", [0, 270]], ["a/r", [0, 0, 1, 0, 0, 0, 1, 270]]]) {
    assertClose(worldAt(await animated(target, { INPUT: [0, end], OUTPUT }), "a", end / 2), aboutZ(135).elements);
  }
  const tilting = await animated("a/r", { INPUT: [0, end], OUTPUT: [0, -1, 1, 0, 0, 1, 1, 630] });
  assertClose(worldAt(tilting, "a", end / 2), aboutZ(315).elements, 1e-4);
});

Deno.test("Collada: no weights, or joint -1, leave a vertex where the bind shape and its node put it", async () => {
  const model = await read(
    "a.dae",
    COLLADA_ARM
      .replace('<skin source="#morphed">', "$&<bind_shape_matrix>1 0 0 0 0 1 0 7 0 0 1 0 0 0 0 1</bind_shape_matrix>")
      .replace("1 1 1 1</vcount><v>0 0 1 0 1 0 0 0", "0 1 2 1</vcount><v>-1 0 -1 0 1 0 0 0"),
  );
  // The node stands at z = 50. The third vertex follows it and the elbow equally.
  assertClose(pointsAt(model), [0, 7, 50, 1, 7, 50, 1, 8, 25, 0, 8, 0], 1e-6);
  await refused(COLLADA_ARM.replace("<v>0 0", "<v>2 0"), /joint 2, but the skin has 2/);
});

Deno.test("Collada: Blender's skins under a moved armature are warned of", async () => {
  const warningsOf = async (tool, x) => {
    const text = COLLADA_ARM.replace("<asset>", `$&<contributor><authoring_tool>${tool}</authoring_tool></contributor>`)
      .replace('<node id="shoulder"', `<node id="Rig"><translate>${x} 0 0</translate>$&`)
      .replace("</visual_scene>", "</node>$&");
    return (await read("a.dae", text)).warnings;
  };
  assert.match((await warningsOf("Blender 3.4.1", 1)).join(), /leaves the transform of "Rig" out/);
  assert.deepEqual([await warningsOf("Blender 3.4.1", 0), await warningsOf("Maya", 1)], [[], []]);
});

Deno.test("Collada: STEP and BEZIER are not played as linear", async () => {
  const stepped = await animated("a/t.X", { INPUT: [0, 1], OUTPUT: [1, 2], INTERPOLATION: ["STEP", "STEP"] });
  assertClose([0.99, 1].map((time) => worldAt(stepped, "a", time)[12]), [1, 2]);
  const cube = { INPUT: [0, 3], OUTPUT: [0, 27], INTERPOLATION: ["BEZIER", "BEZIER"] };
  const times = [0.3, 1.1, 2.95];
  for (
    const handles of [{ IN_TANGENT: [-1, 0, 2, 0], OUT_TANGENT: [1, 0, 4, 54] }, {
      IN_TANGENT: [0, 0],
      OUT_TANGENT: [0, 54],
    }]
  ) {
    const model = await animated("a/t.X", { ...cube, ...handles });
    assertClose(times.map((time) => worldAt(model, "a", time)[12]), times.map((time) => time ** 3), 27e-4);
  }
  assert.match((await animated("a/t.X", { ...cube, INTERPOLATION: ["BSPLINE"] })).warnings[0], /BSPLINE.*linear/);
});

Deno.test("Collada: an angle makes whole turns, and matrices turn the short way without shrinking", async () => {
  assertClose(
    worldAt(await animated("a/r.ANGLE", { INPUT: [0, 1], OUTPUT: [0, 720] }), "a", 0.3),
    aboutZ(216).elements,
  );
  const rows = (degrees) => aboutZ(degrees).transpose().elements;
  const node = `<node id="a"><matrix sid="m">${rows(0).join(" ")}</matrix></node>`;
  for (let from = 0; from < 360; from += 45) {
    const model = await animated("a/m", { INPUT: [0, 1], OUTPUT: [from, from + 100].flatMap(rows) }, node);
    assertClose(worldAt(model, "a", 0.25), aboutZ(from + 25).elements);
  }
});

Deno.test("Collada: a clip is timed from its own start", async () => {
  const model = await read(
    "a.dae",
    collada(NODE, {
      animations: animation("move", "a/t.X", { INPUT: [0, 10], OUTPUT: [0, 10] }),
      animation_clips: [["early", 0, 4], ["late", 4, 10]].map(([name, start, end]) =>
        `<animation_clip name="${name}" start="${start}" end="${end}"><instance_animation url="#move"/></animation_clip>`
      ).join(""),
    }),
  );
  assert.deepEqual(model.clips.map(({ duration }) => duration), [4, 6]);
  assertClose(worldAt(withClip(model, "late"), "a", 1)[12], 5);
});

Deno.test("Collada: values stay as written, and a URDF applies the unit but not the up axis", async () => {
  using folder = tempFolder({
    "part.dae": collada(
      '<node><instance_geometry url="#s"/></node>',
      { geometries: square("s") },
      '<unit meter="0.01"/><up_axis>Z_UP</up_axis>',
    ),
    "robot.urdf":
      '<robot name="r"><link name="a"><visual><geometry><mesh filename="part.dae"/></geometry></visual></link></robot>',
  });
  const part = await read(folder.path("part.dae"));
  assertClose([...part.up, ...pointsAt(part).subarray(6, 9)], [0, 0, 1, 1, 1, 0]);
  assertClose(pointsAt(await read(folder.path("robot.urdf"))).subarray(6, 9), [0.01, 0.01, 0], 1e-8);
});

Deno.test("Collada: text reads the same however it was saved", async () => {
  const others = { "decimal commas": COLLADA_ARM.replace("<translate>1 0 0", "<translate>1,0 0,0 0,0") };
  for (const [how, content] of Object.entries({ ...resaved(COLLADA_ARM), ...others })) {
    const model = await read("ARM.DAE", content);
    assert.equal(model.tree.names[0], "épaule", how);
    assertClose(pointsAt(model, 1), armAt(1), 1e-6, how);
  }
});

Deno.test("Collada: entities, cycles and instances that double are refused", async () => {
  for (const entity of ['"ha ha"', 'SYSTEM "other.txt"']) {
    await refused(COLLADA_ARM.replace("<COLLADA", `<!DOCTYPE COLLADA [<!ENTITY a ${entity}>]>$&`), /entities/);
  }
  await refused(collada('<node id="a"><instance_node url="#a"/></node>'), /cycle/);
  await refused(COLLADA_ARM.replace('morph source="#square"', 'morph source="#skinned"'), /cycle/);
  const levels = Array.from(
    { length: 40 },
    (_, i) => `<node id="n${i}">${`<instance_node url="#n${i + 1}"/>`.repeat(2)}</node>`,
  );
  await refused(collada(levels[0], { nodes: `${levels.slice(1).join("")}<node id="n40"/>` }), /limit of \d+ nodes/);
});

Deno.test("Collada: damage is refused, with its line", async () => {
  await refused(COLLADA_ARM.slice(0, -200), /a\.dae:\d+:.*cut short/);
  await refused(COLLADA_ARM.replace('count="12"', 'count="4000000000"'), /a\.dae:3: expected 4000000000 numbers/);
  await refused(COLLADA_ARM.replace("<p>0 1 2 3", "<p>0 1 2"), /do not fit/);
  await refused(COLLADA_ARM.replace(">0 0 0 1 0 0", ">0 NaN 0 1 0 0"), /finite/);
  await refused(COLLADA_ARM.replace(">0 2<", ">2 0<"), /out of order/);
  await refused(COLLADA_ARM.replace('sid="b"', ""), /joint "b" is not in the scene/);
});

Deno.test("Collada: fuzzed files give only our own errors", async () => {
  await fuzz(COLLADA_ARM, exercise("a.dae"), { runs: 400 });
  await fuzz(ARCHIVE, exercise("a.zae"), { runs: 100 });
});
