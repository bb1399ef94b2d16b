import assert from "node:assert/strict";
import { limits } from "../../lib/base/limits.ts";
import { prepare } from "../../lib/cloth/simulate.ts";
import { InputFile } from "../../lib/io/input.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { cloth, G, H, lastStep, objText, scene, sheet } from "../support/cloth_scenes.ts";
import { tempFolder } from "../support/folder.ts";
import { fuzz, seededRandom } from "../support/fuzz.ts";

const SCENE = `{
  "Parameters": {
    "Frame number": 4, "Steps per frame": 2, "LocalGlobal": 5, "Timestep": 5.0e-3,
    "Gravity": [0.0, 0.0, -9.81], "Air damping": 0.01,
    "Self-collision": true, "Self-collision tolerance": 0.01
  },
  "Friction coefficients": [[0.3, 0.1], [0.1, 0.2]],
  "Meshes": [{
    "Obj filename": "mesh/tissu é.obj", "Current state obj filename": "mesh/bent.obj",
    "Area Density": 1.0, "Stretching": 50.0, "Bending": 0.001, "Material Identifier": 0
  }],
  "Obstacles": [
    { "Type": "Sphere", "Position": [0.5, 0.5, -0.3], "Radius": 0.3, "Material Identifier": 1 },
    { "Type": "Moving Mesh", "Obj Prefix": "mesh/t_", "Suffix Size": 2, "Number Frame": 2,
      "Time Between Frame": 0.1, "Collision tolerance": 0.02, "Material Identifier": 1 }
  ]
}
`;
const table = (z) => objText(sheet(2, 2, (u, v) => [u / 4, v / 4, z]));
const MESHES = {
  "mesh/tissu é.obj": objText(sheet(3, 3)),
  "mesh/bent.obj": objText(sheet(3, 3, (u, v) => [u, v, u * v / 8])),
  "mesh/t_00.obj": table(-0.01),
  "mesh/t_01.obj": table(0.01),
};

async function run(content, files = {}, name = "scene.json") {
  using folder = tempFolder({ ...MESHES, ...files, [name]: content });
  const warnings = [];
  const { solver } = await prepare(new InputFile(folder.path(name)), { onWarning: (w) => warnings.push(w) });
  for (let i = 0; i < 6; i++) solver.step();
  return { positions: solver.state.positions, warnings };
}

function edited(...changes) {
  return changes.reduce((text, [from, to]) => (assert.ok(text.includes(from), from), text.replace(from, to)), SCENE);
}

Deno.test("a scene as people write it gives the result of the clean one", async () => {
  const clean = await run(SCENE);
  const codes = [...SCENE].map((character) => character.charCodeAt(0));
  const variants = {
    manual: edited(
      ["Timestep", "TimeStep"],
      ["Area Density", "Area density"],
      ["Air damping", "Air Damping"],
      ["Material Identifier", "Material Idenfier"],
      ["Friction coefficients", "Friction Coefficients"],
      ['"Obstacles"', '"Obstacle"'],
    ),
    upperCase: SCENE.replace(/"[^"]*":|"Sphere"|"Moving Mesh"/g, (key) => key.toUpperCase()),
    integers: SCENE.replace(/\.0(?!\d)/g, ""),
    fortran: edited(["5.0e-3", "5.0D-03"], ["50.0", "0.5d2"]),
    comments: `// A scene\n${
      SCENE.replace(/ }/g, " /* end */ }").replace("0.2]]", "0.2,],]").replace("0\n  }]", "0,\n  },]")
    }`,
    windows: `\ufeff${SCENE.replaceAll("\n", "\r\n").replaceAll("/", "\\\\")}`,
    singleBackslashes: SCENE.replaceAll("mesh/", ".\\mesh\\"),
    escapesByAccident: SCENE.replaceAll("mesh/", "mesh\\"),
    utf16: new Uint8Array(Uint16Array.from([0xfeff, ...codes]).buffer),
    windows1252: Uint8Array.from(codes),
    idleKeys: edited(['"LocalGlobal"', '"Type": "friction", "Factor Diagonal": false, "LocalGlobal"']),
  };
  for (const [name, content] of Object.entries(variants)) assert.deepEqual(await run(content), clean, name);
  assert.deepEqual(await run(SCENE, {}, "scenes/deep/scene.json"), clean);
  const grouped = MESHES["mesh/tissu é.obj"].replace("f 1 2 5", "g a\nadjf 1 2\nf 1 2 5").replace(
    "f 4 5 8",
    "g b\no c\nf 4 5 8",
  );
  assert.deepEqual(await run(SCENE, { "mesh/tissu é.obj": grouped }), clean);
  assert.deepEqual(clean.warnings, []);
});

Deno.test("a bad scene names the key, its line and what it expects", async () => {
  const cases = [
    [['"Bending": 0.001,', ""], /scene.json:8: "Bending" in Meshes\[0\] is missing: expected a number, 0 or more/],
    [["5.0e-3", '"fast"'], /:3: "Timestep" in Parameters is the text "fast": expected a number above 0/],
    [["5.0e-3", "1e999"], /"Timestep" in Parameters is Infinity/],
    [["5.0e-3", "0"], /"Timestep" in Parameters is 0: expected a number above 0/],
    [['number": 4', 'number": 2.5'], /"Frame number" in Parameters is 2.5: expected a whole number/],
    [['number": 4', 'number": 4000000000'], /:3: more than the limit of \d+ frames/],
    [["0.0, 0.0, -9.81", "0.0, -9.81"], /"Gravity" in Parameters is \[0,-9.81\]: expected three numbers/],
    [[', "Self-collision tolerance": 0.01', ""], /"Self-collision tolerance" in Parameters is missing/],
    [
      ['0.3, "Material Identifier": 1', '0.3, "Material Identifier": 2'],
      /:13: .* Obstacles\[0\] is 2: expected 0 to 1/,
    ],
    [["[0.1, 0.2]", "[0.1]"], /Friction coefficients\[1\] has 1 numbers: expected 2/],
    [['"Sphere"', '"Ball"'], /:13: "Type" in Obstacles\[0\] is the text "Ball": expected one of "Sphere", "Plane"/],
    [['"Number Frame": 2', '"Number Frame": 3'], /"Number Frame" in Obstacles\[1\] is 3, but .* no "mesh\/t_02.obj"/],
    [["mesh/bent.obj", "mesh/t_00.obj"], /"Current state obj filename" in Meshes\[0\] has 4 vertices: expected 9/],
    [["mesh/bent.obj", "nothing.obj"], /:9: "Current state obj filename" in Meshes\[0\] names "nothing.obj"/],
    [['"Bending"', '"Bending": 1, "Bending"'], /"Bending" in Meshes\[0\] is given twice/],
    [
      ['"Bending"', '"Pins": [{ "Vertices": [9] }], "Bending"'],
      /"Vertices" in Meshes\[0\].Pins\[0\] has 9: expected 0 to 8/,
    ],
    [
      ['"Bending"', '"Pins": [{ "Box": [[5, 5, 5], [6, 6, 6]] }], "Bending"'],
      /Pins\[0\] in Meshes\[0\] holds no vertex/,
    ],
    [
      ['"Bending"', '"Pins": [{ "Vertices": [0], "Path": "arm" }], "Bending"'],
      /"Path" in .* names a frame, but the scene has no model/,
    ],
    [['"Meshes"', '"log": [{ "type": "position", "vertices": [9] }], "Meshes"'], /"Vertices" in log\[0\] has 9/],
    [["50.0", "1e30"], /"Meshes" is wrong: the cloth is too stiff/],
    [["0.001,", "0.001"], /:10: not valid JSON at .*comma expected/],
  ];
  for (const [change, message] of cases) await assertRefused(() => run(edited(change)), message);
  await assertRefused(() => run(SCENE.slice(0, -20)), /cut short/);
  await assertRefused(() => run(""), /empty/);
  await assertRefused(() => run("[]"), /the scene is \[\]: expected an object/);
  await assertRefused(() => run("[".repeat(1e5)), /levels of nesting/);
  await assertRefused(
    () => run(SCENE, { "mesh/t_01.obj": MESHES["mesh/bent.obj"] }),
    /t_01.obj: expected 4 vertices.* found 9/,
  );
  await assertRefused(() => run(SCENE, { "mesh/tissu é.obj": "v 0 0 0\n" }), /no faces/);
  const itself = '{ "Type": "Scene", "Files": ["scene.json"], "Collision tolerance": 1, "Material Identifier": 0 },';
  await assertRefused(() => run(edited(['"Obstacles": [', `"Obstacles": [${itself}`])), /cannot be an obstacle/);
});

Deno.test("what is ignored or assumed gets a warning", async () => {
  const box = '{ "Type": "Axis Aligned Box", "Position": [9, 9, 9], "Size": [1, 1, 1], "Material Identifier": 0 },';
  const cases = [
    [
      ['"LocalGlobal"', '"Air dumping": 1, "LocalGlobal"'],
      /:3: "Parameters" has the unknown key "Air dumping".*"Air damping"\?/,
    ],
    [['"LocalGlobal"', '"Air Damping": 1, "LocalGlobal"'], /"Air damping" in Parameters is given in two spellings/],
    [['"LocalGlobal"', '"Start from Frame": 3, "LocalGlobal"'], /is ignored.*--resume/],
    [['"Obstacles": [', `"Obstacles": [${box}`], /Obstacles\[0\] has no "Anchor".*centre.*lowest corner/],
  ];
  const clean = await run(SCENE);
  for (const [change, message] of cases) {
    const { positions, warnings } = await run(edited(change));
    assert.deepEqual(positions, clean.positions);
    assert.match(warnings.join("\n"), message);
  }
});

Deno.test("unused vertices stay put, and triangles with no area fall with the rest", async () => {
  const { positions, triangles } = sheet(3, 3);
  const warnings = [];
  positions.push(7, 7, 7, 0.25, 0, 0, 0, 0, 0);
  triangles.push(0, 10, 1, 4, 4, 5, 0, 11, 3);
  const settings = { selfCollision: true, selfCollisionTolerance: 0.1 };
  const { x } = await lastStep(scene(cloth({ positions, triangles }), settings), {
    onWarning: (w) => warnings.push(w),
  });
  assert.deepEqual(x.splice(9, 1), [[7, 7, 7]]);
  for (const point of x) assertClose(point[2], -H * H * G * 5050);
  assert.match(warnings.join(), /no area \(3\).*no face uses \(1\)/);
});

Deno.test("a cloth whose matrix would be too large is refused before it is built", async () => {
  const rim = 50_000;
  const fan = { positions: [0, 0, 0], triangles: [] };
  for (let i = 0; i < rim; i++) {
    fan.positions.push(Math.cos(2 * Math.PI * i / rim), Math.sin(2 * Math.PI * i / rim), 0);
    fan.triangles.push(0, 1 + i, 1 + (i + 1) % rim);
  }
  await assertRefused(() => prepare(scene(cloth(fan))), /--limit clothNumbers/);
  const { clothNumbers } = limits;
  try {
    limits.clothNumbers = 100_000;
    await assertRefused(() => prepare(scene(cloth(sheet(30, 30)))), /--limit clothNumbers/);
  } finally {
    limits.clothNumbers = clothNumbers;
  }
});

Deno.test("faces or positions in a tangle are refused, not worked on for hours", async () => {
  const random = seededRandom(1);
  const { positions, triangles } = sheet(40, 40);
  const { clothNumbers } = limits;
  const randomFaces = { positions, triangles: triangles.map(() => Math.floor(1600 * random())) };
  const randomPoints = { positions: positions.map((_, i) => i % 3 === 2 ? 0 : random()), triangles };
  const touching = { frameNumber: 1, selfCollision: true, selfCollisionTolerance: 0.01 };
  try {
    limits.clothNumbers = 400_000;
    await lastStep(scene(cloth({ positions, triangles }), touching));
    await assertRefused(() => lastStep(scene(cloth(randomFaces))), /do not form a surface/);
    await assertRefused(() => lastStep(scene(cloth(randomPoints), touching)), /touches itself in more than/);
  } finally {
    limits.clothNumbers = clothNumbers;
  }
});

Deno.test("a scene at a URL reads its meshes from its server, and never from this machine", async () => {
  using folder = tempFolder(MESHES);
  const files = { ...MESHES, "a/scene.json": SCENE };
  files["local.json"] = edited(["mesh/bent.obj", folder.path("mesh/bent.obj")]);
  files["file.json"] = edited(["mesh/bent.obj", `file://${folder.path("mesh/bent.obj")}`]);
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const content = files[decodeURIComponent(new URL(request.url).pathname.slice(1))];
    return new Response(content, { status: content ? 200 : 404 });
  });
  const open = (name) => prepare(new InputFile(`http://127.0.0.1:${server.addr.port}/${name}`));
  const { solver } = await open("a/scene.json");
  for (let i = 0; i < 6; i++) solver.step();
  assert.deepEqual(solver.state.positions, (await run(SCENE)).positions);
  await assertRefused(() => open("local.json"), /"Current state obj filename"/);
  await assertRefused(() => open("file.json"), /only name files on its own server/);
});

Deno.test("fuzzed scenes and meshes are refused, or run to finite numbers", async () => {
  using folder = tempFolder({ ...MESHES, "scene.json": SCENE });
  const read = async (file) => {
    const { solver } = await prepare(file, { onWarning() {} });
    for (let i = 0; i < 3; i++) solver.step();
    assert.ok(solver.state.positions.every(Number.isFinite));
  };
  const extras = '"Rest curvature": true, "Initial velocity": [1, 0, 0], "Pins": [{ "Vertices": [0, 2] }], "Bending"';
  await fuzz(edited(['"Bending"', extras]), (bytes) => read(InputFile.of(folder.path("fuzzed.json"), bytes)), {
    runs: 400,
  });
  for (const name of ["mesh/tissu é.obj", "mesh/t_00.obj"]) {
    await fuzz(MESHES[name], (bytes) => (folder.write(name, bytes), read(new InputFile(folder.path("scene.json")))));
    folder.write(name, MESHES[name]);
  }
});
