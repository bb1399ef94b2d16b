import assert from "node:assert/strict";
import { load } from "../../../mod.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, open, PICTURE, savedForms, typedForms } from "../../support/open.ts";
import { serveFolder } from "../../support/server.ts";

const CORNERS = "v 0.0 0.0 0.0\nv 1.5 0.0 0.0\nv 1.5 1.0 0.0\nv 0.0 1.0 0.0\n";
const SQUARE = `# un carré\n${CORNERS}vt 0.25 0.25\nvt 1.0 0.0\nvn 0.0 0.0 1.0\nf 1/1/1 2/2/1 -2/-1/-1 -1/1/1\n`;
const MTL = "newmtl rouge foncé\nKd 0.5 0.0 0.0\nd 0.25\nnewmtl skin\nKd 0 0 0\nmap_Kd -clamp on maps\\My Skin.PNG\n";
const PAINTED = `mtllib my lib.mtl\n${CORNERS}f 1 2 3\nusemtl rouge foncé\nf 1 3 4\nusemtl skin\nf 1 2 4\n`;

const read = (text) => open({ "a.obj": text });

Deno.test("OBJ reads the same however it is saved", async () => {
  const others = [
    ["continued lines", SQUARE.replaceAll(" 1", " \\\n 1")],
    ["comments after records", SQUARE.replaceAll("\n", " # note\n")],
    ["third texture coordinates", SQUARE.replace(/^vt.*/gm, "$& 0.0")],
    ["weights", SQUARE.replace(/^v .*/gm, "$& 1.0")],
  ];
  for (const [form, content] of [["clean", SQUARE], ...typedForms(SQUARE), ...others]) {
    const { mesh: { positions, triangles, uvs, normals }, warnings } = await read(content);
    assert.deepEqual(
      [positions, triangles, uvs.values, uvs.indices, normals.values, warnings].map((list) => [...list]),
      [
        [0, 0, 0, 1.5, 0, 0, 1.5, 1, 0, 0, 1, 0],
        [0, 1, 2, 0, 2, 3],
        [0.25, 0.75, 1, 1],
        [0, 1, 1, 0, 1, 0],
        [0, 0, 1],
        [],
      ],
      form,
    );
  }
});

Deno.test("faces may differ in their indices, and may name later vertices", async () => {
  const { mesh } = await read(
    `f 1 2 3\n${CORNERS}vt 0.5 0.5\nvn 0 0 1\nf 1/1 2/1 4/1\nf 2//1 3//1 4//1\nf 1/1 3/1 4/1\n`,
  );
  assert.deepEqual([...mesh.triangles], [0, 1, 2, 0, 1, 3, 1, 2, 3, 0, 2, 3]);
  assert.deepEqual([...mesh.uvs.indices].map((row) => mesh.uvs.values[row * 2] * 2), [
    0,
    0,
    0,
    1,
    1,
    1,
    0,
    0,
    0,
    1,
    1,
    1,
  ]);
  assert.equal(mesh.normals, undefined);
});

Deno.test("vertex colours run to 1 or to 255", async () => {
  for (const color of ["1 0.2 0", "255 51 0"]) {
    assertClose((await read(`v 0 0 0\nv 1 0 0 ${color}\n`)).mesh.colors, [1, 1, 1, 1, 1, 0.2, 0, 1], 1e-6);
  }
});

Deno.test("a normal or UV that is not a number is a warning", async () => {
  for (const word of ["nan", "-nan(ind)", "-1.#IND00"]) {
    const { mesh, warnings } = await read(SQUARE.replace("vn 0.0", `vn ${word}`).replace("vt 1.0", `vt ${word}`));
    assert.deepEqual([mesh.normals, mesh.uvs.values[2]], [undefined, 0]);
    assert.match(warnings.join(), /:7: a "vt" value is not a number.*:8: a "vn" value/);
  }
});

Deno.test("unknown records and curves are left out with a warning", async () => {
  const { warnings } = await read(`${CORNERS}s off\nvv 1 2 3\nvv 1 2 3\nl 1 2\n`);
  assert.equal(warnings.length, 2);
  assert.match(warnings.join(), /:6: "vv" is not a known keyword.*lines, curves/);
});

Deno.test("MTL gives colours, opacity and pictures, however it is saved", async () => {
  using folder = tempFolder({ "dossier é/A.OBJ": PAINTED, "dossier é/maps/my skin.png": PICTURE });
  for (const [form, content] of typedForms(MTL)) {
    folder.write("dossier é/my lib.mtl", content);
    const { model, mesh, warnings } = await open([folder.path("dossier é/A.OBJ")]);
    const [, red, skin] = mesh.groups.map(({ material }) => model.visuals[0].materials[material]);
    assert.deepEqual([red.color, skin.color, warnings], [[0.5, 0, 0, 0.25], [1, 1, 1, 1], []], form);
    assert.deepEqual([skin.texture.bytes, skin.texture.wrap], [PICTURE, ["clamp", "clamp"]], form);
  }
  assert.match((await read(PAINTED)).warnings.join(), /"my lib.mtl" is missing/);
});

Deno.test("damaged OBJ is refused with its line", async () => {
  const cases = [
    [`${CORNERS}f 1 2 5\n`, /:5: the face names "v" line 5, but the file has 4/],
    [`${CORNERS}f 1 2 4000000000\n`, /:5: the face names "v" line 4000000000/],
    [`${CORNERS}f 0 1 2\n`, /:5: .*counted from 1/],
    [`${CORNERS}f 1 2 -5\n`, /:5: the face counts back 5/],
    [`${CORNERS}f 1 2\n`, /:5: .*at least 3 corners/],
    [SQUARE.slice(0, -5), /:9: .*cut short/],
    ["v 0 0 0\nv 1 0", /:2: .*cut short/],
    [`${CORNERS}f 1/1/1/1/1 2/1/1/1/1 3/1/1/1/1\n`, /name it .amo/],
    [`${CORNERS}v\u00a01 2 3\n`, /:5: .*invisible character/],
    [`${CORNERS}\ufeffv 1 2 3\n`, /:5: .*invisible character/],
    ["", /no "v" lines/],
  ];
  for (const [text, message] of cases) await assertRefused(() => read(text), message);
});

const MANIFEST =
  "# poses\nBaseMesh,models/base.obj\nBlendShape,Très large,models/wide pose.obj\nBlendShape,Up,models/up.obj\n";
const POSES = {
  "models/base.obj": `${CORNERS}f 1 2 3\nf 1 3 4\n`,
  // The quad is split along its other diagonal.
  "models/wide pose.obj": `${CORNERS.replaceAll("1.5", "3.5")}f 1 2 4\nf 2 3 4\n`,
  "models/up.obj": CORNERS.replaceAll("0.0\n", "4.0\n"),
};

Deno.test("a manifest's poses add up, with weights held to 0..1, however it is saved", async () => {
  using folder = tempFolder(POSES);
  const others = [
    ["Windows paths", MANIFEST.replaceAll("/", "\\")],
    ["semicolons", MANIFEST.replaceAll(",", ";")],
    ["from a spreadsheet", MANIFEST.replace(/[^,\n]+/g, '"$&"').replaceAll("\n", ",,\n")],
    ["upper-case keywords", MANIFEST.replace(/^\w+/gm, (word) => word.toUpperCase())],
  ];
  for (const [form, content] of [...savedForms(MANIFEST), ...others]) {
    const { scene } = await open([folder.write("models.txt", content)]);
    scene.weights({ "Très large": (time) => time, Up: 0.25 });
    const third = (time) => scene.at(time).vertices("base").subarray(6, 9);
    assertClose([...third(-1), ...third(0.5), ...third(7)], [1.5, 1, 1, 2.5, 1, 1, 3.5, 1, 1], 0, form);
  }
});

Deno.test("poses can be added in code, and a wrong one names both counts", async () => {
  using folder = tempFolder({ ...POSES, "models.txt": MANIFEST });
  const scene = await load(folder.path("models/base.obj"));
  scene.morph("base", { up: await load(folder.path("models/up.obj")) }).weights({ up: 0.5 });
  assert.equal(scene.at(0).bounds().min[2], 2);
  await assertRefused(() => scene.weights({ upp: 1 }), /no morph target "upp".*up/);
  await assertRefused(() => scene.morph("base", { few: [0, 0, 0] }), /has 1 vertices, and the base mesh has 4/);
  folder.write("models/up.obj", "v 0 0 0\n");
  await assertRefused(() => open([folder.path("models.txt")]), /models.txt:4: the pose "Up" has 1 vertices/);
  await assertRefused(() => open([folder.write("b.txt", "BaseMesh,gone.obj\n")]), /b.txt:1: cannot find "gone.obj"/);
});

Deno.test("an OBJ, MTL or manifest from a URL cannot name local files", async () => {
  using local = tempFolder({ "secret.mtl": MTL, "secret.png": PICTURE, "secret.obj": CORNERS });
  using site = tempFolder({ "b.obj": `mtllib b.mtl\nusemtl skin\n${SQUARE}` });
  await using server = serveFolder(site.root);
  const firstMaterial = async (name) => (await open([server.url + name])).model.visuals[0].materials[0];
  for (const prefix of ["", "file://"]) {
    site.write("a.obj", `mtllib ${prefix}${local.path("secret.mtl")}\nusemtl rouge foncé\n${SQUARE}`);
    assert.equal((await firstMaterial("a.obj")).color[3], 1);
    site.write("b.mtl", `newmtl skin\nKd 0 1 0\nmap_Kd ${prefix}${local.path("secret.png")}\n`);
    assert.deepEqual(await firstMaterial("b.obj"), { name: "skin", color: [0, 1, 0, 1], texture: undefined });
    site.write("models.txt", `BaseMesh,${prefix}${local.path("secret.obj")}\n`);
    await assertRefused(() => open([`${server.url}models.txt`]), /cannot find/);
  }
});

Deno.test("fuzz: OBJ, MTL and manifests", async () => {
  using folder = tempFolder({ ...POSES, "a.obj": PAINTED });
  await fuzz(`o a\n${SQUARE}v 2 2 2 1 0 0\ng b\nf 1 2 3 5 4\n`, (bytes) => exercise({ "a.obj": bytes }), { runs: 500 });
  await fuzz(MANIFEST, (bytes) => exercise([folder.write("models.txt", bytes)]), { runs: 100 });
  // A library's faults are warnings until there are more than 20.
  await fuzz(
    MTL + "Kd x\n".repeat(20),
    (bytes) => folder.write("my lib.mtl", bytes) && exercise([folder.path("a.obj")]),
  );
});

Deno.test("weights that are not given by name are refused", async () => {
  const { scene } = await open({ "a.obj": "v 0 0 0\n" });
  scene.morph("a", { up: [0, 1, 0] });
  for (const weights of [new Map([["up", 1]]), [1], Promise.resolve({ up: 1 })]) {
    await assertRefused(() => scene.weights("a", weights), /expected weights by name/);
  }
});
